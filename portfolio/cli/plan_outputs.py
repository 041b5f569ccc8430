"""The --output files of `solve` and `check`."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from portfolio.api.result import Result
from portfolio.cli.arguments import flag
from portfolio.cli.config import Config
from portfolio.cli.exits import complain
from portfolio.cli.outputs import cannot_write, check_output
from portfolio.common.display import printable, tell
from portfolio.common.errors import ArgumentError, InputError
from portfolio.pages.tile_server import TileServer, choose_tiles
from portfolio.writers.plan import plan_format, write_plan


def check_plan_outputs(paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    for path in paths:
        check_output(path, inputs)
        plan_format(path)


def chosen_tiles(arguments: Namespace, config: Config) -> TileServer | None:
    """A config only names the server, so that no report fetches tiles unless a flag asks."""
    named = config.tiles if arguments.street_map and arguments.tile_server is None else {}
    credit = named.get("tile_credit") if arguments.tile_credit is None else arguments.tile_credit
    try:
        server = named.get("tile_server", arguments.tile_server)
        tiles = choose_tiles(arguments.street_map, server, credit)
    except ArgumentError as error:
        raise InputError(f"{flag(error.argument)} {error.cause}") from None
    if tiles is not None and ".html" not in map(plan_format, arguments.output):
        asked = "--street-map" if arguments.street_map else "--tile-server"
        raise InputError(f"{asked} needs an --output that ends in .html")
    return tiles


def save_plan(result: Result, paths: Sequence[Path], tiles: TileServer | None) -> list[Path]:
    """The files that were written. One that fails does not cost the others."""
    written = []
    for path in paths:
        try:
            write_plan(result, path, tiles)
        except OSError as error:
            complain(cannot_write(path, error))
        else:
            written.append(path)
    if tiles is not None and tiles.needs_referer and result._problem.geographic:
        tell(
            "portfolio: note: OpenStreetMap's streets show only when the report is opened from "
            "a web server; to open it as a file, add --tile-server"
        )
    return written


def written_to(paths: Sequence[Path]) -> str:
    return printable(f"Plan written to {', '.join(map(str, paths))}")
