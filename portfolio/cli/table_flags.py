"""The flags that describe a table's depot, fleet and roads."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

_NEGATIVE = re.compile(r"-[0-9.]")
_WITH_UNIT = re.compile(r"\s*[0-9.][0-9.,]*\s*[a-zA-Z]")


def add_table_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a table of orders (.csv, .tsv or .xlsx)").add_argument
    add("--depot", metavar="LAT,LON", help="or X,Y, or the id of the depot's own row")
    add("--vehicles", type=int, metavar="N", help="default: as many as it takes")
    add(
        "--capacity",
        type=_capacity,
        metavar="Q",
        help="of a vehicle, such as 900 or 1.2t; for several loads, by header: Kg=900,Volume=12",
    )
    add("--compartments", type=int, metavar="K", help="bins a vehicle, each for one goods type")
    add("--compartment-capacity", type=_amount, metavar="Q", help="of a bin")
    add("--shift", metavar="07:00-17:00", help="when vehicles leave at the earliest and are back")
    add(
        "--speed",
        type=_amount,
        metavar="KM_PER_HOUR",
        help="or such as 25mph; needed once there are any times",
    )
    add("--stop-time", metavar="MINUTES", help="once for each place visited")
    add("--max-trips", type=int, metavar="N", help="of a vehicle, which reloads in between")
    add("--reload-time", metavar="MINUTES", help="at the depot between two trips")
    add(
        "--deliveries-first",
        action="store_true",
        default=None,
        help="a trip collects returns only after its deliveries",
    )
    add("--fleet", type=Path, metavar="FILE", help="a table with one vehicle type a row")
    add(
        "--matrix",
        type=Path,
        metavar="FILE",
        help="road distances as CSV, or a saved OSRM table reply (default: straight lines)",
    )
    add("--time-matrix", type=Path, metavar="FILE", help="driving minutes, in place of --speed")
    add(
        "--column",
        dest="columns",
        action="append",
        type=_column,
        metavar="MEANING=HEADER",
        help="repeatable, such as quantity=Kg; with no header, no column has that meaning",
    )
    add("--sheet", metavar="NAME", help="of a workbook that has several")
    add("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1250")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if 1.234 is ambiguous")


def with_depot_joined(words: Sequence[str]) -> list[str]:
    """argparse takes -33.9,151.2 for a flag, and a pair copied from a map has a space."""
    joined: list[str] = []
    for word in words:
        last = joined[-1] if joined else ""
        if last == "--depot" and (_NEGATIVE.match(word) or not word.startswith("-")):
            joined[-1] = f"--depot={word}"
        elif last.startswith("--depot=") and last.endswith(",") and re.match(r"-?[0-9.]", word):
            joined[-1] = f"{last} {word}"
        else:
            joined.append(word)
    return joined


def _amount(text: str) -> float | str:
    """One with a unit stays text, for the readers of tables."""
    try:
        return float(text)
    except ValueError:
        if _WITH_UNIT.match(text):
            return text
        cause = f"expected a number such as 1350, 12.5 or 1.2t, not {text!r}"
        raise argparse.ArgumentTypeError(cause) from None


def _capacity(text: str) -> float | str | dict[str, float | str]:
    if "=" not in text:
        return _amount(text)
    pairs = [each.rpartition("=") for each in text.split(",")]
    if not all(title.strip() for title, _, _ in pairs):
        raise argparse.ArgumentTypeError(f"expected such as Kg=900,Volume=12, not {text!r}")
    return {title.strip(): _amount(most) for title, _, most in pairs}


def _column(text: str) -> tuple[str, str]:
    meaning, equals, title = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected such as quantity=Kg, not {text!r}")
    return meaning, title
