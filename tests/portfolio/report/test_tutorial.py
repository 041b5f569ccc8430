"""The tutorial's commands, taken from its page, say what it says they do."""

import re
import shutil
from pathlib import Path

import openpyxl

from portfolio.cli import main

ROOT = Path(__file__).parents[3]


def give(order, vehicle):
    book = openpyxl.load_workbook("routes.xlsx")
    rows = list(book.worksheets[0].iter_rows())
    column = next(cell.column for row in rows for cell in row if cell.value == "vehicle")
    (row,) = (row for row in rows if order in [cell.value for cell in row])
    row[column - 1].value = vehicle
    book.save("routes.xlsx")


def test_from_the_spreadsheet_to_a_checked_edit(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```(\w*)\n(.*?)```", page, re.S)
    solve, check, go_on = (text for language, text in blocks if language == "sh")
    summary, verdict, fault = (text.strip() for language, text in blocks if not language)

    def run(command):
        brief = command.replace("--time-limit 10", "--work-limit 2 --workers 1 --backend threads")
        return main(brief.replace("\\\n", " ").split()[1:]), capsys.readouterr().out

    code, said = run(solve)
    steady = [line for line in summary.splitlines() if not line.startswith(("Trucks", "Distance"))]
    assert code == 3 and set(steady) <= set(said.splitlines())
    assert "Example Bistro · 11 Pretend Road" in Path("plan.html").read_text(encoding="utf-8")

    give("A103", 6)
    assert verdict in run(check)[1] and Path("edited.html").exists()
    give("A118", 5)
    assert fault in run(check)[1]
    assert run(go_on)[0] == 3 and Path("plan2.html").exists()
