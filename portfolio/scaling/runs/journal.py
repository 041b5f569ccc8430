"""A study's finished runs on disk: a header, then one JSON object a line, only ever appended."""

import json
import math
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cluster.backends.speeds import Speeds
from portfolio.common.errors import InputError, file_error
from portfolio.files.output import write_text
from portfolio.scaling.experiment.trial import Case, Moment, Trial

JOURNAL_FORMAT = 1
_ADVICE = "it is left as it is, so choose another folder"


class Journal:
    """Without a path, it remembers for as long as it lives."""

    def __init__(self, path: Path | None, study: dict[str, Any]) -> None:
        """`study` holds whatever must be the same for two runs to belong together."""
        self.trials: dict[tuple[Case, int, float, int], Trial] = {}  # workers, time limit, seed
        self.speeds: dict[Case, Speeds] = {}
        self._path, self._study = path, study
        self._whole_bytes = 0
        if path is not None and path.exists():
            self._read(path)

    def add_trial(self, case: Case, trial: Trial) -> None:
        self._append({"case": case, "run": asdict(trial)})
        self._keep(case, trial)

    def add_speeds(self, case: Case, speeds: Speeds) -> None:
        self._append({"case": case, "speeds": asdict(speeds)})
        self.speeds[case] = speeds

    def _keep(self, case: Case, trial: Trial) -> None:
        self.trials[case, trial.workers, trial.time_limit, trial.seed] = trial

    def _append(self, entry: dict[str, Any]) -> None:
        if self._path is None:
            return
        if not self._whole_bytes:  # only now, so that a study that never ran claims no folder
            header = _line({"format": JOURNAL_FORMAT, "study": self._study})
            write_text(self._path, header)
            self._whole_bytes = len(header)
        line = _line(entry)
        try:
            with self._path.open("ab") as file:
                file.truncate(self._whole_bytes)
                file.write(line.encode())
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(self._path)) from None
        self._whole_bytes += len(line)

    def _read(self, path: Path) -> None:
        data = path.read_bytes()
        # What follows the last line feed was cut off while it was written.
        self._whole_bytes = data.rfind(b"\n") + 1
        header, *entries = data[: self._whole_bytes].splitlines() or [b""]
        number = 1
        try:
            self._check_header(path, json.loads(header))
            for entry in entries:
                number += 1
                self._take(json.loads(entry))
        except InputError:
            raise
        except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
            cause = f"damaged, or not a study's journal; {_ADVICE}"
            raise file_error(path, number, cause) from None

    def _check_header(self, path: Path, header: Any) -> None:
        if header["format"] != JOURNAL_FORMAT:
            cause = f"this version reads format {JOURNAL_FORMAT}, not format {header['format']!r}"
            raise file_error(path, None, f"{cause}; {_ADVICE}")
        for key, wanted in self._study.items():
            if (found := header["study"][key]) != wanted:
                values = "" if isinstance(wanted, list) else f": {found!r}, not {wanted!r}"
                cause = f"holds a study that differs in {key}{values}; {_ADVICE}"
                raise file_error(path.parent, None, cause)

    def _take(self, entry: Any) -> None:
        case = Case(*entry["case"])
        if "speeds" in entry:
            speeds = {key: _number(value) for key, value in dict(entry["speeds"]).items()}
            self.speeds[case] = Speeds(**speeds)
            return
        run = entry["run"]
        history = tuple(Moment(*map(_number, each)) for each in run["history"])
        if not history or not run["time_limit"] > 0:
            raise ValueError("no run ends without a plan or begins without time")
        numbers = {key: _number(run[key]) for key in run if key not in ("backend", "history")}
        self._keep(case, Trial(**numbers, backend=str(run["backend"]), history=history))


def _line(entry: dict[str, Any]) -> str:
    return json.dumps(entry, separators=(",", ":")) + "\n"  # ASCII: a character is a byte


def _number(value: Any) -> Any:
    if not math.isfinite(value) or value < 0:
        raise ValueError(value)
    return value
