import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from portfolio.cli import main


class Done(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder that holds the samples."""
    shutil.copytree(Path(__file__).parents[1] / "samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(folder, capsys):
    """Runs `portfolio` in this process. Strings are split at spaces, and paths are kept whole."""

    def run(*parts):
        words = [part.split() if isinstance(part, str) else [str(part)] for part in parts]
        try:
            code = main([word for group in words for word in group])
        except SystemExit as ending:
            code = ending.code
        return Done(code, *capsys.readouterr())

    return run
