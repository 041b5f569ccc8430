"""Where a report's street background comes from."""

import re
from dataclasses import dataclass

from portfolio.common.errors import ArgumentError, excerpt

TILE_KEYS = ("tile_server", "tile_credit")

_OPENSTREETMAP = "tile.openstreetmap.org"
# The origin goes into the page's Content-Security-Policy, which knows only such hosts.
_ADDRESS = re.compile(
    r"(?P<origin>https?://(?P<host>[a-z0-9-]+(\.[a-z0-9-]+)*)(:[0-9]{1,5})?)[/?][^\s#\\]*",
    re.IGNORECASE | re.ASCII,
)
_EXAMPLE = "https://tiles.example.org/{z}/{x}/{y}.png"


@dataclass(frozen=True)
class TileServer:
    template: str  # holds {z}, {x} and {y}
    origin: str
    credit: str | None  # None credits OpenStreetMap, from whose data most tiles are drawn
    needs_referer: bool  # which a page that was opened as a file does not send


def choose_tiles(
    street_map: bool = False, tile_server: object = None, tile_credit: object = None
) -> TileServer | None:
    """The keywords are those of `Result.write`. Naming a server asks for streets too."""
    if tile_credit is not None and not (isinstance(tile_credit, str) and tile_credit.strip()):
        raise ArgumentError("tile_credit", "must be the text that the server's terms ask for")
    if tile_server is None:
        if tile_credit is not None:
            raise ArgumentError("tile_credit", "needs a tile server of your choice")
        if not street_map:
            return None
        tile_server = f"https://{_OPENSTREETMAP}/{{z}}/{{x}}/{{y}}.png"
    # Providers also print {s} for one of several mirrors, and {r} for a sharper tile.
    template = str(tile_server).strip().replace("{s}", "a").replace("{r}", "")
    address = _ADDRESS.fullmatch(template)
    if address is None or set(re.findall(r"\{[^{}]*\}|[{}]", template)) != {"{z}", "{x}", "{y}"}:
        cause = f"must be an address such as {_EXAMPLE}, not {excerpt(str(tile_server))}"
        raise ArgumentError("tile_server", cause)
    is_openstreetmap = f".{address['host'].lower()}".endswith(f".{_OPENSTREETMAP}")
    return TileServer(template, address["origin"], tile_credit, needs_referer=is_openstreetmap)
