"""The independent checker: every rule once more, sharing no logic with the search."""

from engine.checker.plans import ScheduledStop, Verdict, check, schedule

__all__ = ["ScheduledStop", "Verdict", "check", "schedule"]
