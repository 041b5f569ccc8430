"""The instances of a benchmark, with their best known costs."""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import portfolio as pf


@dataclass(frozen=True)
class Entry:
    file: Path
    rounding: Any
    best_known: float
    quick: bool = False
    vehicles: int | None = None  # of the best known plan, where fewer beat any cost

    @property
    def set_name(self) -> str:
        return self.file.parent.name

    def read(self) -> pf.Problem:
        return pf.read(self.file, rounding=self.rounding)

    def gap(self, cost: float) -> float:
        """Per cent above the best known."""
        return 100 * (cost / self.best_known - 1)


def read_entries(folder: Path, table: Path, *, quick: bool) -> list[Entry]:
    with table.open(newline="", encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if not quick or row["quick"] == "1"]
    home = table.parent.absolute()
    entries = [
        Entry(
            home / row["file"],
            row["rounding"],
            float(row["cost"]),
            row.get("quick") == "1",
            int(row.get("vehicles") or 0) or None,
        )
        for row in rows
    ]
    return [each for each in entries if each.file.parent.resolve().is_relative_to(folder.resolve())]


def entries_parser(module: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"python -m benchmarks.{module}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER")
    add("--best-known", type=Path, required=True, metavar="CSV")
    add("--quick", action="store_true", help="only the instances that the CSV marks as quick")
    return parser


def chosen_entries(parser: argparse.ArgumentParser, given: argparse.Namespace) -> list[Entry]:
    try:
        entries = read_entries(given.folder, given.best_known, quick=given.quick)
    except KeyError as error:
        parser.error(f"{given.best_known} has no column {error}")
    except (OSError, ValueError) as error:
        parser.error(f"{given.best_known}: {error}")
    if not entries:
        parser.error(f"{given.best_known} lists no such instance in {given.folder}")
    return entries
