"""The cache of machine code, from processes of their own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from engine.numba_support.kernel_cache import KERNEL_PACKAGES, source_digest

ROOT = Path(__file__).parents[3]
PROGRAM = """
import sys
from engine.numba_support.jit import entry
from engine.numba_support.structs import Int32s, Struct

class Row(Struct):
    cells: Int32s

@entry
def cell(row: Row, index: int) -> int:
    return row.cells[index]

if "read-only" in sys.argv:  # permissions alone would not stop the superuser
    def refuse_writing(event, arguments):
        import os
        if event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            raise OSError(30, "Read-only file system")
    sys.addaudithook(refuse_writing)

import numpy
row = Row(cells=numpy.arange(40, 50, dtype="int32")[:3])
try:
    print(cell(row, 2), cell(row, 3), end=" ")
except IndexError:
    print("IndexError", end=" ")
print("with numba" if "numba" in sys.modules else "without numba")
"""
COMPILED, LOADED = "42 43 with numba", "42 43 without numba"


@pytest.fixture(scope="module")
def warm_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("warm")
    (folder / "program.py").write_text(PROGRAM)
    assert run(folder) == COMPILED
    return folder


@pytest.fixture
def folder(warm_folder, tmp_path):
    return shutil.copytree(warm_folder, tmp_path / "copy")


def run(folder, *arguments, **variables):
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    own = {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, folder / "program.py", *arguments]
    return subprocess.check_output(command, env=inherited | own | variables, text=True).strip()


def test_a_warm_cache_is_used_though_it_was_moved_and_is_read_only(folder):
    assert run(folder, "read-only") == LOADED


def test_a_cold_cache_that_is_read_only_only_costs_time(folder):
    shutil.rmtree(folder / "cache")
    assert run(folder, "read-only") == COMPILED
    assert not (folder / "cache").exists()


def test_other_users_may_read_the_cache_as_they_may_any_new_file(warm_folder):
    (code,) = warm_folder.rglob("*.code")
    assert code.stat().st_mode == (warm_folder / "program.py").stat().st_mode


def test_a_damaged_file_is_compiled_again(folder):
    (code,) = folder.rglob("*.code")
    content = bytearray(code.read_bytes())
    content[len(content) // 2] ^= 1
    code.write_bytes(content)
    assert (run(folder), run(folder)) == (COMPILED, LOADED)


def test_code_for_one_processor_is_not_run_on_another(folder):
    assert run(folder, NUMBA_CPU_NAME="generic") == COMPILED
    assert len(list(folder.rglob("*.code"))) == 2


def test_checked_bounds_raise_from_fresh_code_and_from_cached_code(folder):
    assert run(folder, NUMBA_BOUNDSCHECK="1") == "IndexError with numba"
    assert run(folder, NUMBA_BOUNDSCHECK="1") == "IndexError without numba"


def test_with_the_jit_off_python_runs_the_kernel(folder):
    assert run(folder, NUMBA_DISABLE_JIT="1") == "IndexError without numba"


def test_an_edit_in_any_folder_but_the_checkers_changes_the_key(tmp_path):
    for package in KERNEL_PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package)
    digest, sources = source_digest.__wrapped__, sorted(tmp_path.rglob("*.py"))
    assert digest(tmp_path) == source_digest()
    unnoticed = []
    for source in sources:
        before = digest(tmp_path)
        source.write_bytes(source.read_bytes() + b"# edited\n")
        if digest(tmp_path) == before:
            unnoticed.append(source)
    assert unnoticed and len(unnoticed) < len(sources)
    for source in unnoticed:
        assert source.relative_to(tmp_path).as_posix().startswith("engine/checker/")
        assert "jit" not in source.read_text()


def test_no_kernel_stands_outside_the_packages_that_the_key_covers():
    for source in (*ROOT.glob("cluster/**/*.py"), *ROOT.glob("portfolio/**/*.py")):
        assert not {"@entry", "@kernel", "@inlined", "@expression"} & set(
            source.read_text().split()
        )
