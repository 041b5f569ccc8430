"""What worked with release e7462f6, through the top level of `portfolio` and the command alone.

These tests pass against that release, and are kept for good: when one fails, mend the product.
"""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import portfolio as pf

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
INPUTS = (
    "examples/orders.csv",
    "examples/trucks.toml",
    "tests/portfolio/samples/day.vrp",
    "tests/portfolio/samples/format_1.toml",
)


@pytest.fixture(autouse=True)
def in_a_copy_of_the_stored_files(tmp_path, monkeypatch):
    shutil.copytree(HERE / "stored", tmp_path, dirs_exist_ok=True)
    for each in INPUTS:
        shutil.copy(ROOT / each, tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    def run(line, code=0):
        done = subprocess.run(
            [sys.executable, "-m", "portfolio", *line.split()],
            env=os.environ | {"PYTHONPATH": str(Path(pf.__file__).parents[1])},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def dead_address():
    """A port of our own on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture
def odd_table():
    """Two orders that cannot be read without being told how, and their roads."""
    Path("odd.csv").write_bytes("id;x;y;Masa\nŁódź;3;4;1,250\nb;6;8;2,500\n".encode("cp1250"))
    Path("km.csv").write_text("0;1;9\n9;0;2\n4;9;0\n")
    Path("minutes.csv").write_text("0;10;90\n90;0;20\n40;90;0\n")
    Path("vans.csv").write_text("name,count,capacity,fixed cost\nvan,1,4,100\n")
