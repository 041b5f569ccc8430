"""Rows of CSV and TSV text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from portfolio.common import limits
from portfolio.common.errors import InputError
from portfolio.tables.grids.rows import past_limit

# In a tie the comma loses, since it also stands in numbers and titles.
_DELIMITERS = "\t;,|"
_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[ ,;\t]*\n', re.IGNORECASE)  # as Excel reads it
_SPACE_AFTER_QUOTE = re.compile(r'" +')
_SAMPLE_CHARACTERS, _SAMPLE_LINES = 200_000, 60


def find_delimiter(text: str) -> tuple[str, str]:
    """The delimiter, and the text without a line that declares it."""
    if declared := _DECLARATION.match(text):
        return declared[1], text[declared.end() :]
    lines = [line for line in text[:_SAMPLE_CHARACTERS].split("\n") if line.strip()]
    return max(_DELIMITERS, key=lambda each: _regularity(lines[:_SAMPLE_LINES], each)), text


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many rows it splits, where those of the commonest width count twice."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            if len(cells) > 1:
                widths[len(cells)] += 1
    return widths.total() + max(widths.values(), default=0)


def check_size(name: str, text: str, delimiter: str) -> None:
    """By counting alone, which is many times as fast as splitting."""
    if text.count("\n") > limits.MAX_TABLE_ROWS:
        filled_lines = re.finditer(rf'[^{re.escape(delimiter)}\s"].*', text)
        if any(islice(filled_lines, limits.MAX_TABLE_ROWS, None)):
            raise past_limit(name, limits.MAX_TABLE_ROWS, "rows")
    if text.count(delimiter) > limits.MAX_TABLE_CELLS:
        raise past_limit(name, limits.MAX_TABLE_CELLS, "cells")


def split_rows(
    name: str, text: str, delimiter: str, widest: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number. A quoted cell may hold line ends, so rows are not lines."""
    if text.count("\n") > limits.MAX_ROW_NUMBER:
        raise past_limit(name, limits.MAX_ROW_NUMBER, "rows, the empty ones included")
    number = 1
    row_lines: list[str] = []

    def lines() -> Iterator[str]:
        start = 0
        while start < len(text):
            end = text.find("\n", start) + 1 or len(text)
            line = text[start:end]
            if len(line) > widest and line.rstrip(f"{delimiter}\n").count(delimiter) >= widest:
                raise past_limit(f"{name}, row {number}", widest, "columns")
            row_lines.append(line)
            yield line
            start = end

    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(row_lines) > 1:
                _require_closed_quotes(row_lines, delimiter)
            yield number, cells
            number += 1
            row_lines.clear()
    except csv.Error:
        cause = 'a cell has no end; is a closing quote (") missing?'
        raise InputError(f"{name}, row {number}: {cause}") from None


def _require_closed_quotes(lines: list[str], delimiter: str) -> None:
    """A stray quote would swallow the rows below it."""
    tidy = (_SPACE_AFTER_QUOTE.sub('"', line) for line in lines)
    list(csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True))
