"""A study's folder: tried before the first run, and used by one study at a time."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from engine.problem.fingerprint import fingerprint
from portfolio.common.errors import file_error
from portfolio.files.output import probe
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.runs.journal import Journal
from portfolio.scaling.study import REPORTS

JOURNAL = "journal.jsonl"


@contextmanager
def open_journal(folder: Path | None, design: Design) -> Iterator[Journal]:
    if folder is None:
        yield Journal(None, {})
        return
    with ExitStack() as held:
        try:
            if folder.exists() and not folder.is_dir():
                raise file_error(folder, None, "is a file, but a study's output is a folder")
            folder.mkdir(parents=True, exist_ok=True)
            _lock(folder, held)
            _check_files(folder)
            journal = Journal(folder / JOURNAL, _identity(design))
        except OSError as error:
            raise file_error(folder, None, f"cannot hold a study: {error.strerror}") from None
        yield journal


def _identity(design: Design) -> dict[str, Any]:
    """Worker counts, the number of seeds and the target only choose among a study's runs."""
    return {
        "instances": [fingerprint(problem._instance) for problem in design.problems],
        "portfolios": [
            None if team is None else [[str(member), member.share] for member in team]
            for team in design.teams
        ],
        "time_limit": design.time_limit,
        "seed": design.seeds[0],
        "simulate": design.simulate,
        "backend": design.settings.backend,
    }


def _check_files(folder: Path) -> None:
    for name in REPORTS:
        if (folder / name).exists() and not (folder / JOURNAL).exists():
            cause = f"holds a {name} but no {JOURNAL}; it is left as it is"
            raise file_error(folder, None, f"{cause}, so choose another folder")
    for name in (JOURNAL, *REPORTS):
        probe(folder / name)


def _lock(folder: Path, held: ExitStack) -> None:
    """The system lifts this lock when the process ends, however it ends."""
    if sys.platform == "win32":
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    held.callback(os.close, handle)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise file_error(folder, None, "another study is running in this folder") from None
    except OSError:
        pass  # some network file systems have no locks
