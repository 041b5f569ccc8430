"""How a command ends."""

from enum import IntEnum

from portfolio.common.display import tell


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    CLIENTS_UNSERVED = 3
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def complain(message: str) -> None:
    tell(f"portfolio: error: {message}")
