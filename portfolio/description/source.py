"""The table that a problem's orders came from, kept so that outputs can repeat the user's cells."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

Cell = str | int | float | bool | datetime.date | datetime.time | datetime.timedelta | None


@dataclass(frozen=True)
class SourceTable:
    headers: tuple[str, ...]  # as the user wrote them
    cells: Mapping[int, tuple[Cell, ...]]  # by a client's node: its row, as it was read
    rows: Mapping[int, int]  # by a client's node: its row in the file, from 1
    columns: Mapping[str, str]  # by meaning, such as "quantity": the header that holds it
