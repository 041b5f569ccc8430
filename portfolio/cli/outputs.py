"""Output files: tried before the search, so that a mistake costs no plan."""

from collections.abc import Sequence
from pathlib import Path

from portfolio.common.errors import InputError
from portfolio.files.output import probe, refuse_overwriting


def check_output(path: Path, inputs: Sequence[Path] = ()) -> None:
    try:
        refuse_overwriting(path, inputs)
        probe(path)
    except OSError as error:
        raise InputError(cannot_write(path, error)) from None


def cannot_write(path: Path, error: OSError) -> str:
    is_homeless = isinstance(error, FileNotFoundError)
    return f"{path}: cannot write: {'its folder does not exist' if is_homeless else error.strerror}"
