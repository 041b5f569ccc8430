"""The report's map: the drawing, its controls, and the numbers that its script needs."""

import json

from portfolio.pages.markup import safe
from portfolio.pages.tile_server import TileServer
from portfolio.report.map.drawing import has_depot_roads, shapes, tour, view_box
from portfolio.report.map.projection import Projection
from portfolio.report.unserved import by_urgency
from portfolio.results.cargo import left_behind
from portfolio.results.records import ResultData

_OPENSTREETMAP_CREDIT = (
    '© <a href="https://www.openstreetmap.org/copyright" target="_blank" '
    'rel="noopener">OpenStreetMap</a> contributors'
)
_WITHOUT_REFERER = (
    "No streets: OpenStreetMap sends none to a page that is opened as a file. "
    "Open it from a web server, or write it with --tile-server."
)


def map_figure(result: ResultData, projection: Projection, tiles: TileServer | None) -> str:
    unserved, _ = left_behind(result)
    missed = [unserved[each] for each in by_urgency(result)]
    numbers = {  # and no text, so nothing in it can end its element
        "points": projection.points,
        "tours": [tour(result, route) for route in result.routes],
        "missed": [node for nodes in missed for node in nodes],
        "missedRows": [row for row, nodes in enumerate(missed) for _ in nodes],
        "hasDepotRoads": has_depot_roads(result),
        "world": projection.world,
    }
    keys = '<span class="key"><i class="diamond"></i>pickup</span>' * bool(
        result._problem._instance.shipments
    )
    keys += '<span class="key"><i class="ring"></i>not served</span>' * bool(missed)
    return f"""<figure id="chart">
<div id="map" tabindex="0" role="application"
 aria-label="Map of the routes. Arrow keys move it, plus and minus zoom, 0 shows all.">
{_streets(tiles) if tiles else ""}
<svg id="drawing" viewBox="{view_box(projection)}">{shapes(result, projection)}</svg>
<svg id="tracing"></svg>
<div id="tip" hidden></div>
</div>
<div class="zoom">
<button id="zoom-in" class="control" type="button" aria-label="Zoom in">+</button>
<button id="zoom-out" class="control" type="button" aria-label="Zoom out">−</button>
<button id="show-all" class="control" type="button" aria-label="Show all routes">All</button>
</div>
<figcaption>{_credit(tiles) if tiles else ""}
<span class="key"><i class="depot"></i>depot</span>{keys}
<span class="key">Lines are not roads</span><span id="ruler"></span></figcaption>
<script id="places" type="application/json">{json.dumps(numbers, separators=(",", ":"))}</script>
</figure>"""


def _streets(tiles: TileServer) -> str:
    excuse = f' data-without-referer="{_WITHOUT_REFERER}"' * tiles.needs_referer
    return f'<div id="streets" data-template="{safe(tiles.template)}"{excuse}></div>'


def _credit(tiles: TileServer) -> str:
    credit = _OPENSTREETMAP_CREDIT if tiles.credit is None else safe(tiles.credit)
    return f'<small id="credit">{credit}</small>'
