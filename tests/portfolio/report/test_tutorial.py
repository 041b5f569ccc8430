"""The tutorial's commands, taken from its page, say what it says they do."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from portfolio.cli import main
from portfolio.sheets.cells import cell_text

ROOT = Path(__file__).parents[3]
DELIVERIES, COURIER = (ROOT / "docs" / "tutorial.md").read_text("utf-8").split("## A courier's day")


def give(order, vehicle):
    book = openpyxl.load_workbook("routes.xlsx")
    rows = list(book.worksheets[0].iter_rows())
    column = next(cell.column for row in rows for cell in row if cell.value == "vehicle")
    (row,) = (row for row in rows if order in [cell.value for cell in row])
    row[column - 1].value = vehicle
    book.save("routes.xlsx")


def blocks(part, language):
    found = re.findall(r"```(\w*)\n(.*?)```", part, re.S)
    return [text.strip() for each, text in found if each == language]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def briefly(command):
        brief = command.replace("--time-limit 10", "--work-limit 2 --workers 1 --backend threads")
        return main(brief.replace("\\\n", " ").split()[1:]), capsys.readouterr().out

    return briefly


def test_from_the_spreadsheet_to_a_checked_edit(run):
    solve, check, go_on = blocks(DELIVERIES, "sh")
    summary, verdict, fault = blocks(DELIVERIES, "")
    code, said = run(solve)
    steady = [line for line in summary.splitlines() if not line.startswith(("Trucks", "Distance"))]
    assert code == 3 and set(steady) <= set(said.splitlines())
    assert "Example Bistro · 11 Pretend Road" in Path("plan.html").read_text(encoding="utf-8")

    give("A103", 6)
    assert verdict in run(check)[1] and Path("edited.html").exists()
    give("A118", 5)
    assert fault in run(check)[1]
    assert run(go_on)[0] == 3 and Path("plan2.html").exists()


def test_a_couriers_day(run):
    (solve, check), (summary, fault) = blocks(COURIER, "sh"), blocks(COURIER, "")
    code, said = run(solve)
    assert code == 0 and set(summary.splitlines()) <= set(said.splitlines())

    book = openpyxl.load_workbook("day.xlsx")
    header, *cells = book.worksheets[0].values
    rows = [dict(zip(header, map(cell_text, each), strict=True)) for each in cells]
    shown = ("stop", "kind", "start", "load after", "Job", "note")
    lines = {" ".join(f"| {' | '.join(map(row.get, shown))} |".split()) for row in rows}
    excerpt = re.findall(r"^\| \d+ \|.*", COURIER, re.M)
    assert excerpt and set(excerpt) <= lines

    at = [(row["kind"], row["Job"]) for row in rows].index(("pickup", "J2"))
    book.worksheets[0].delete_rows(at + 2)
    book.save("day.xlsx")
    assert fault in run(check)[1]
