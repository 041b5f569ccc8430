"""Which reader a file, or a table in memory, is for."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.problem.instance import Rounding
from portfolio.common.errors import InputError, file_error
from portfolio.description.reading import Description
from portfolio.description.validation import shown
from portfolio.files.json_text import is_json
from portfolio.files.kinds import is_frame, is_table, may_be_table
from portfolio.files.table_keys import flag_of
from portfolio.files.text import FilePath, read_text
from portfolio.readers.json_problem import read_json_problem
from portfolio.readers.li_lim import is_li_lim, read_li_lim
from portfolio.readers.solomon import is_solomon, read_solomon
from portfolio.readers.vrplib.reader import read_vrplib


def describe(source: Any, rounding: Rounding | None, given: Mapping[str, Any]) -> Description:
    """`given` holds the keywords of `read` that are for tables."""
    if not (is_frame(source) or isinstance(source, str | os.PathLike)):
        raise InputError(f"needs a path, a list of dicts or a data frame, not {shown(source)}")
    if is_frame(source) or is_table(source):
        return _read_table(source, rounding, given)
    text = read_text(source)
    if not text or text.isspace():
        raise file_error(source, None, "is empty")
    if is_json(text):
        reader = read_json_problem
    elif is_solomon(text):
        reader = read_solomon
    elif is_li_lim(text):
        reader = read_li_lim
    elif may_be_table(source) and _is_text_table(source, text, given):
        return _read_table(source, rounding, given)
    else:
        reader = read_vrplib
    if given:
        flags = ", ".join(map(flag_of, given))
        cause = f"is no table of orders (.csv, .tsv or .xlsx), so it cannot take {flags}"
        raise file_error(source, None, cause)
    return reader(str(source), text, Path(source).stem, rounding)


def _read_table(source: Any, rounding: Rounding | None, given: Mapping[str, Any]) -> Description:
    # Imports count against the time limit, so an instance file does not pay for these.
    from portfolio.tables.options import table_options
    from portfolio.tables.reader import read_table

    return read_table(source, table_options(given), rounding)


def _is_text_table(path: FilePath, text: str, given: Mapping[str, Any]) -> bool:
    from portfolio.tables.options import table_options
    from portfolio.tables.reader import is_text_table

    return is_text_table(path, text, table_options(given))
