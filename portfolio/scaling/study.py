"""A finished study."""

import os
from dataclasses import dataclass
from pathlib import Path

from portfolio.files.output import write_text
from portfolio.scaling.analysis.records import Chapter, RunRow, SummaryRow
from portfolio.scaling.reports.csv_files import csv_text
from portfolio.scaling.reports.page import page
from portfolio.scaling.reports.text import summary_text

REPORTS = ("runs.csv", "summary.csv", "study.html")


@dataclass(frozen=True, repr=False)
class Study:
    """What `scaling_study` returns. `print(study)` shows the summary."""

    summary: tuple[SummaryRow, ...]
    runs: tuple[RunRow, ...]
    _chapters: tuple[Chapter, ...]

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Save `runs.csv`, `summary.csv` and `study.html`, each whole or not at all."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        texts = csv_text(self.runs), csv_text(self.summary), page(self._chapters)
        for name, text in zip(REPORTS, texts, strict=True):
            write_text(Path(folder, name), text)

    def __str__(self) -> str:
        return summary_text(self._chapters)

    def __repr__(self) -> str:
        kind = "simulated runs" if self.summary[0].simulated else "runs"
        return f"<Study of {len(self.runs)} {kind}>"
