"""The report: one HTML file that needs no other.

All text is written here, escaped. The script only moves the map and opens routes, so a viewer
that runs none, such as a mail program's preview, still shows the whole plan.
"""

import base64
import hashlib
from importlib.resources import files

from portfolio.pages.markup import THEME, safe
from portfolio.pages.svg import PLOT_STYLE
from portfolio.pages.tile_server import TileServer
from portfolio.report.map.figure import map_figure
from portfolio.report.map.projection import project
from portfolio.report.orders import Orders
from portfolio.report.overview import title, totals, verdict
from portfolio.report.routes.listing import route_list
from portfolio.report.search import search_section
from portfolio.report.unserved import unserved_sections
from portfolio.results.records import ResultData

_STYLES = ("page.css", "routes.css", "map.css", "print.css")
_LIST_SCRIPTS = ("choosing.js", "finding.js", "printing.js")
_MAP_SCRIPTS = ("view.js", "gestures.js", "tracing.js", "picking.js", "map.js")
_EARTH_SCRIPTS = ("ruler.js",)
_STREET_SCRIPTS = ("streets.js",)
_WITHOUT_SCRIPT = ".sheet { display: block } .control { display: none }"


def report_html(result: ResultData, tiles: TileServer | None = None) -> str:
    """With `tiles`, a map of latitudes and longitudes lies over streets."""
    orders, projection = Orders(result._problem), project(result)
    is_on_earth = projection is not None and projection.world is not None
    tiles = tiles if is_on_earth else None
    script = '"use strict";\n' + _assets(
        *_LIST_SCRIPTS,
        *_MAP_SCRIPTS * (projection is not None),
        *_EARTH_SCRIPTS * is_on_earth,
        *_STREET_SCRIPTS * (tiles is not None),
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_policy(script, tiles)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{safe(title(result))}</title>
<style>{THEME}{PLOT_STYLE}{_assets(*_STYLES)}</style>
<noscript><style>{_WITHOUT_SCRIPT}</style></noscript>
</head>
<body>
{_header(result)}
{unserved_sections(result, orders)}
{_notes(result)}
<main>
{map_figure(result, projection, tiles) if projection else ""}
{route_list(result, orders)}
</main>
{search_section(result)}
<script>{script}</script>
</body>
</html>
"""


def _assets(*names: str) -> str:
    folder = files("portfolio.report") / "assets"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _policy(script: str, tiles: TileServer | None) -> str:
    """The browser fetches nothing and runs no script but ours, whatever the page may hold."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    images = f"data: {tiles.origin}" if tiles else "data:"
    return (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        f"img-src {images}; base-uri 'none'; form-action 'none'"
    )


def _header(result: ResultData) -> str:
    tiles = "".join(
        f"<div><dt>{name}</dt><dd><b>{figure}</b> <small>{safe(remark)}</small></dd></div>"
        for name, figure, remark in totals(result)
    )
    return f"""<header>
<h1>{safe(title(result))}</h1>
<p class="verdict {result.status}">{verdict(result)}</p>
<button id="print" class="control" type="button">Print</button>
</header>
<dl id="totals">{tiles}</dl>"""


def _notes(result: ResultData) -> str:
    notes = "".join(f"<li>{safe(note)}</li>" for note in result.notes)
    return f'<ul id="notes" class="scrolling" aria-label="Notes">{notes}</ul>' if notes else ""
