"""A study's rows as CSV."""

import csv
import io
from collections.abc import Sequence
from dataclasses import astuple, fields

from portfolio.common.display import printable
from portfolio.scaling.analysis.records import RunRow, SummaryRow
from portfolio.sheets.escapes import guarded


def csv_text(rows: Sequence[RunRow] | Sequence[SummaryRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(each.name for each in fields(rows[0]))
    writer.writerows(map(_cell, astuple(row)) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return guarded(printable(value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)
