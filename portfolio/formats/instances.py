"""Read an instance file of any supported format."""

from pathlib import Path

from engine.instance import Rounding
from portfolio.errors import file_error
from portfolio.formats.json_text import is_json
from portfolio.formats.problem_reader import read_json_problem
from portfolio.formats.solomon_reader import is_solomon, read_solomon
from portfolio.formats.text import FilePath, read_text
from portfolio.formats.vrplib_reader import read_vrplib
from portfolio.problem import Problem


def read(path: FilePath, *, rounding: Rounding | None = None) -> Problem:
    """Read a VRPLIB, Solomon or JSON problem; the content tells which.

    `rounding` applies to distances from coordinates and defaults to the format's own.
    A file that cannot be used raises `InputError`.
    """
    text = read_text(path)
    if not text or text.isspace():
        raise file_error(path, None, "is empty")
    if is_json(text):
        return read_json_problem(str(path), text, Path(path).stem, rounding)
    reader = read_solomon if is_solomon(text) else read_vrplib
    return reader(str(path), text, Path(path).stem, rounding)
