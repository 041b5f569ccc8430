"""Why a client is not served."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Obstacle:
    reason: Literal["capacity", "time_window", "unreachable", "fleet"]
    message: str
