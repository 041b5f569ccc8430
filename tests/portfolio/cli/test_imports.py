"""Start-up counts against the time limit, so a command imports only what its files need."""

import subprocess
import sys
from pathlib import Path

from portfolio.files.table_keys import TABLE_KEYS
from portfolio.tables.options import TableOptions

SCRIPT = """
import sys
from portfolio.cli import main
main("solve tests/portfolio/samples/day.vrp --backend threads --workers 1 --work-limit 1".split())
print(*sys.modules)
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
    compiling = {"scipy"} if "numba" in loaded else set()  # numba imports it
    unwanted = {"openpyxl", "xlsxwriter", "charset_normalizer"}
    unwanted |= {"scipy", "rich", "ray", "cluster.ray_backend.pool"} - compiling
    unwanted |= {"portfolio.tables", "portfolio.sheets", "portfolio.report"}
    assert "portfolio.writers.summary" in loaded and not loaded & unwanted


def test_the_keys_that_commands_know_are_the_options_of_a_table():
    assert tuple(vars(TableOptions())) == TABLE_KEYS
