"""A verified plan, with the ways to save and to show it."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from portfolio.pages.tile_server import choose_tiles
from portfolio.results.records import ResultData
from portfolio.writers.plan import write_plan
from portfolio.writers.summary import summary

if TYPE_CHECKING:
    from portfolio.report.plot import RoutePlot


@dataclass(frozen=True, repr=False)
class Result(ResultData):
    """What `solve` returns. `print(result)` shows the summary."""

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        street_map: bool = False,
        tile_server: str | None = None,
        tile_credit: str | None = None,
    ) -> None:
        """Save the plan. The file is replaced whole or not at all, and is never an input.

        Args:
            path: ends in .sol or .json, in .csv or .xlsx for route sheets, in .geojson, or in
                .html for the report.
            street_map: lay the report's map over streets. Opening it then tells a tile server
                where the clients are. OpenStreetMap's, the default, serves only a page on a web
                server.
            tile_server: another, as "https://tiles.example.org/{z}/{x}/{y}.png"; it implies
                `street_map`.
            tile_credit: the line that this server's terms ask for; by default OpenStreetMap's.
        """
        write_plan(self, path, choose_tiles(street_map, tile_server, tile_credit))

    def plot(self) -> "RoutePlot":
        """A picture of the routes, which a notebook shows."""
        from portfolio.report import route_plot  # only a notebook pays for the import

        return route_plot(self)

    def _repr_html_(self) -> str:
        from portfolio.report import summary_html

        return summary_html(self)

    def __str__(self) -> str:
        return summary(self)
