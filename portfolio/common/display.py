"""Text on its way to a person."""

import contextlib
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from portfolio.common.errors import did_you_mean, excerpt

_DIRECTION_MARKS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def printable(text: str) -> str:
    """One line in which nothing can move the cursor or reorder the text."""
    return "".join(ascii(each)[1:-1] if _is_control(each) else each for each in text)


def _is_control(character: str) -> bool:
    return (
        unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in _DIRECTION_MARKS
    )


def tell(message: str) -> None:
    """Write to standard error. A reader who has gone away must not cost the plan."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr, flush=True)


def amount(value: float) -> str:
    """A cost with no needless digits."""
    if 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value:.3f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned lines: a name on the left, then numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:])])
        for name, *numbers in rows
    ]


def unknown(kind: str, word: str, known: Iterable[str]) -> str:
    """The complaint about a name that is not among the known ones."""
    names = list(known)
    advice = did_you_mean(word.lower(), names) or f"; choose from {', '.join(names)}"
    return f"unknown {kind} {excerpt(word)}{advice}"
