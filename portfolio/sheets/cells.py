"""A cell as text."""

import datetime
from decimal import Decimal

from portfolio.description.source import Cell


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{Decimal(repr(float(cell))).normalize():f}"  # no exponent, and no ".0"
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < datetime.timedelta(0) else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(cell, datetime.datetime):
        # A workbook gives a plain date as its midnight.
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, datetime.time):
        return cell.isoformat("auto" if cell.second or cell.microsecond else "minutes")
    return str(cell)
