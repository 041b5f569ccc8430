"""How fast a real run goes, which is all that a simulated one needs to know."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Speeds:
    work_per_second: float  # of one worker
    round_trip_seconds: float  # from sending an empty task until its answer arrives
    message_seconds: float  # the part of that in which the driver can send no other
