"""The routes as a picture in a notebook."""

from dataclasses import dataclass

from portfolio.common.errors import InputError
from portfolio.pages.markup import safe
from portfolio.report.map.drawing import shapes, view_box
from portfolio.report.map.projection import project
from portfolio.report.overview import title
from portfolio.results.records import ResultData

_LONGER_SIDE = 560  # pixels


@dataclass(frozen=True, repr=False)
class RoutePlot:
    """A notebook draws it; `str` gives its SVG."""

    _svg: str

    def _repr_svg_(self) -> str:
        return self._svg

    def __str__(self) -> str:
        return self._svg

    def __repr__(self) -> str:
        return "<RoutePlot: a notebook draws it, and str() gives its SVG>"


def route_plot(result: ResultData) -> RoutePlot:
    projection = project(result)
    if projection is None:
        raise InputError("the routes cannot be drawn, since the problem has no coordinates")
    box = view_box(projection)
    left, top, width, height = map(float, box.split())
    scale = _LONGER_SIDE / max(width, height)
    return RoutePlot(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" role="img" '
        f'width="{width * scale:.0f}" height="{height * scale:.0f}">'
        f"<title>{safe(title(result))}</title>"
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#f6f8fa"/>'
        f"{shapes(result, projection)}</svg>"
    )
