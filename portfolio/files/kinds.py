"""Whether an input is a table, told without importing the table readers."""

import os
from pathlib import Path
from typing import Any

from portfolio.description.fields import is_list
from portfolio.files.text import FilePath

UNREAD_SUFFIXES = (".xls", ".xlsb", ".ods", ".numbers")
_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", *UNREAD_SUFFIXES)


def is_table(path: FilePath) -> bool:
    return Path(path).suffix.lower() in _SUFFIXES


def may_be_table(path: FilePath) -> bool:
    """Spreadsheets save tabs and UTF-16 as .txt, which instance files are called too."""
    return Path(path).suffix.lower() in (".txt", ".tab")


def is_frame(value: Any) -> bool:
    return (is_list(value) and not isinstance(value, os.PathLike)) or hasattr(value, "iter_rows")
