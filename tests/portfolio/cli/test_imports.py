"""Start-up counts against the time limit, so a command imports only what its files need."""

import subprocess
import sys
from pathlib import Path

from portfolio.files.table_keys import TABLE_KEYS
from portfolio.tables.options import TableOptions

# Compiling imports numba, which brings in other packages that depend on what is installed. So
# only our own modules count, and what they import themselves, whether it is loaded already or not.
SCRIPT = """
import builtins, sys
OURS, asked, plain_import = ("portfolio", "cluster", "strategies", "engine"), set(), __import__

def noting_import(name, globals=None, *others, **keywords):
    if (globals or {}).get("__name__", "").partition(".")[0] in OURS:
        asked.add(name.partition(".")[0])
    return plain_import(name, globals, *others, **keywords)

builtins.__import__ = noting_import
from portfolio.cli import main
main("solve tests/portfolio/samples/day.vrp --backend threads --workers 1 --work-limit 1".split())
print(*asked, *(name for name in sys.modules if name.partition(".")[0] in OURS))
"""


def test_an_instance_file_pays_for_no_table_sheet_or_report():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = set(done.stdout.splitlines()[-1].split())
    unwanted = {"openpyxl", "xlsxwriter", "charset_normalizer", "scipy", "rich", "ray"}
    unwanted |= {"cluster.backends.pool.pool"}
    unwanted |= {"portfolio.tables", "portfolio.sheets", "portfolio.report"}
    assert {"numpy", "portfolio.writers.summary"} <= loaded and not loaded & unwanted


def test_the_keys_that_commands_know_are_the_options_of_a_table():
    assert tuple(vars(TableOptions())) == TABLE_KEYS
