"""A study as one HTML page that needs no script and no other file."""

from collections.abc import Sequence

from portfolio.common.display import counted
from portfolio.pages.markup import THEME, safe
from portfolio.pages.svg import PLOT_STYLE, Plot, colour
from portfolio.scaling.analysis.records import Chapter
from portfolio.scaling.analysis.wording import LEGEND, tables
from portfolio.scaling.reports.plots import (
    SMALLEST_GAP,
    convergence_plot,
    ladder_plot,
    speedup_plot,
)

_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 76rem; margin: 0 auto; padding: 0 .75rem 2rem }
h2 { overflow-wrap: anywhere; margin: 2rem 0 .25rem; font-size: 1.2rem }
.warning { border-left: 4px solid #d98a00; padding: .4rem .75rem; background: #d98a0022 }
.row { display: flex; flex-wrap: wrap; gap: 1rem 2rem; margin: 1rem 0 }
.row > div { overflow-x: auto; flex: 1 1 24rem }
table { border-collapse: collapse; width: 100%; font-size: .85rem;
  font-variant-numeric: tabular-nums }
th, td { text-align: right; padding: .3rem .35rem; border-bottom: 1px solid var(--rule) }
tr > :first-child { text-align: left }
td { vertical-align: top; white-space: nowrap } th { vertical-align: bottom }
small { color: var(--faint); display: block; white-space: normal }
@media (max-width: 30rem) {
  th { font-size: .72rem; font-weight: 400 } th, td { padding: .3rem .2rem }
}
figure { margin: 0; flex: 1 1 20rem; max-width: 32rem }
figcaption, footer { color: var(--faint); font-size: .85rem }
.key { white-space: nowrap; margin-right: .6rem } .key b { color: var(--c) }
"""
_SIMULATED = (
    "Every figure on this page is simulated. The real coordinator and workers ran on a virtual "
    "clock of counted work and measured message costs."
)


def page(chapters: Sequence[Chapter]) -> str:
    simulated = chapters[0].simulated
    title = "Simulated scaling study" if simulated else "Scaling study"
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>{THEME}{PLOT_STYLE}{_STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{_warning(_SIMULATED) if simulated else ""}
{"".join(map(_section, chapters))}
<footer>{safe(LEGEND)}</footer>
</body>
</html>
"""


def _section(chapter: Chapter) -> str:
    keys = " ".join(
        f'<span class="key {colour(place)}"><b>●</b> {counted(row.workers, "worker")}</span>'
        for place, row in enumerate(chapter.rows)
    )
    speedup = "Dashed: perfect scaling. Bars: the spread over seeds."
    ladder = (
        "Each dot is a mean of runs with that limit. Dashed: the target. "
        "A hollow dot serves fewer clients than the target."
    )
    convergence = (
        "The mean cost within the runs at the full time limit, against the cheapest of their "
        f"plans, down to {SMALLEST_GAP}%. Dashed: the target."
    )
    return f"""<section>
<h2>{safe(chapter.title)}</h2>
<p>{safe(" ".join(chapter.facts))}</p>
{"".join(map(_warning, chapter.notes))}
<div class="row">{"".join(map(_table, tables(chapter.rows)))}</div>
<div class="row">
{_figure(speedup_plot(chapter), speedup)}
{_figure(ladder_plot(chapter), f"{keys}<br>{ladder}")}
{_figure(convergence_plot(chapter), f"{keys}<br>{convergence}")}
</div>
</section>
"""


def _table(rows: Sequence[Sequence[str]]) -> str:
    heading = "".join(f'<th scope="col">{safe(name)}</th>' for name in rows[0])
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>\n" for row in rows[1:])
    return f"<div><table>\n<tr>{heading}</tr>\n{body}</table></div>"


def _cell(text: str) -> str:
    """A spread goes under its figure, so that the table fits a phone."""
    figure, bracket, spread = safe(text).partition(" (")
    return f"<td>{figure}<small>({spread}</small></td>" if bracket else f"<td>{figure}</td>"


def _figure(plot: Plot, caption: str) -> str:
    return f"<figure>{plot}<figcaption>{caption}</figcaption></figure>"


def _warning(text: str) -> str:
    return f'<p class="warning">{safe(text)}</p>'
