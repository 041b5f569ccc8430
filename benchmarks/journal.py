"""The results of a comparison: a line of JSON for each run, written as soon as it has ended."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.measuring import Mark
from benchmarks.solvers import Terms

Key = tuple[str, str, str, float, int, int]


def key_of(set_name: str, instance: str, label: str, terms: Terms) -> Key:
    return set_name, instance, label, terms.time_limit, terms.cores, terms.seed


@dataclass(frozen=True)
class Run:
    set_name: str
    instance: str
    clients: int
    quick: bool
    best_known: float
    label: str
    terms: Terms
    versions: dict[str, str]
    commit: str
    mark: Mark

    @property
    def key(self) -> Key:
        return key_of(self.set_name, self.instance, self.label, self.terms)

    def gap(self, cost: float) -> float:
        return 100 * (cost / self.best_known - 1)


def read_journal(path: Path) -> dict[Key, Run]:
    """The latest run of each key. A last line that an interruption cut short is left out."""
    runs = {}
    for number, line in enumerate(_whole_lines(path).splitlines(), 1):
        try:
            fields = json.loads(line)
            terms = Terms(**fields["terms"] | {"flags": tuple(fields["terms"]["flags"])})
            run = Run(**fields | {"terms": terms, "mark": Mark(**fields["mark"])})
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{path}, line {number}: not a run of a comparison") from None
        runs[run.key] = run
    return runs


def append(path: Path, run: Run) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab") as file:
        file.truncate(len(_whole_lines(path)))
        file.write(json.dumps(asdict(run)).encode() + b"\n")


def _whole_lines(path: Path) -> bytes:
    content = path.read_bytes() if path.exists() else b""
    return content[: content.rfind(b"\n") + 1]
