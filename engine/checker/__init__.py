"""The independent checker: every rule once more, sharing no logic with the search."""

from engine.checker.plans import Verdict, check
from engine.checker.schedules import RouteSchedule, ScheduledStop, schedule

__all__ = ["RouteSchedule", "ScheduledStop", "Verdict", "check", "schedule"]
