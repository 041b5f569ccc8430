"""A result's summary for a notebook: a short piece of HTML with no script."""

from portfolio.pages.markup import safe
from portfolio.report.orders import Orders
from portfolio.report.overview import title, totals, verdict
from portfolio.report.unserved import by_urgency, unserved_table
from portfolio.results.records import ResultData

MOST_UNSERVED_SHOWN = 10

# Notebooks align cells to the right, which suits numbers and not sentences.
_STYLE = "<style>.portfolio-summary :is(th, td) { text-align: left; padding: .2em .6em }</style>"


def summary_html(result: ResultData) -> str:
    rows = "".join(
        f"<tr><th>{name}</th><td>{figure}</td><td>{safe(remark)}</td></tr>"
        for name, figure, remark in totals(result)
    )
    parts = [
        f"<p><b>{safe(title(result))}</b> ({result.status})<br>{verdict(result)}</p>",
        f"<table>{rows}</table>",
        *(f"<p>{safe(note)}</p>" for note in result.notes),
    ]
    if unserved := by_urgency(result):
        parts.append(unserved_table(Orders(result._problem), unserved[:MOST_UNSERVED_SHOWN]))
    if (others := len(unserved) - MOST_UNSERVED_SHOWN) > 0:
        parts.append(f"<p>And {others:,} more, in <code>unassigned</code>.</p>")
    return f'<div class="portfolio-summary">{_STYLE}{"".join(parts)}</div>'
