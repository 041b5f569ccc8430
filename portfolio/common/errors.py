"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the line and the cause."""


class ArgumentError(InputError):
    """A bad keyword of `Problem`, in parts, so that a reader can point at its own file instead."""

    def __init__(self, argument: str, cause: str, index: tuple[int, ...] = ()) -> None:
        super().__init__(argument, cause, index)
        self.argument, self.cause, self.index = argument, cause, index

    def within(self, place: str) -> "ArgumentError":
        """The same complaint about a field of the record at `place`."""
        return ArgumentError(f"{place}.{self.argument}", self.cause, self.index)

    def __str__(self) -> str:
        return f"{self.argument}{list(self.index) or ''}: {self.cause}"


def file_error(path: object, line: int | None, cause: str) -> InputError:
    return InputError(f"{path}: {cause}" if line is None else f"{path}, line {line}: {cause}")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word; empty when nothing comes close."""
    matches = get_close_matches(word, list(known), n=1, cutoff=0.7)
    return f"; did you mean {matches[0]}?" if matches else ""


def excerpt(text: str) -> str:
    """A piece of the input, short and printable enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
