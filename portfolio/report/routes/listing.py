"""The list of routes. Each has a heading that is always seen, and a sheet that opens under it."""

from portfolio.common.display import counted
from portfolio.pages.markup import safe
from portfolio.problem.data import ProblemData
from portfolio.problem.measures import distance_basis, distance_unit
from portfolio.report.figures import distance, duration, period
from portfolio.report.map.drawing import route_colour
from portfolio.report.orders import Orders
from portfolio.report.overview import title
from portfolio.report.routes.loads import gauges, load_profiles
from portfolio.report.routes.stops import stop_table
from portfolio.report.timeline import Activity, Timelines, activities
from portfolio.results.cargo import orders_served, trips_of
from portfolio.results.records import ResultData, Route


def route_list(result: ResultData, orders: Orders) -> str:
    if not result.routes:
        return '<div id="routes"><p class="nothing">No vehicle goes out.</p></div>'
    timelines = Timelines(result._problem._instance, result.routes)
    cards = "\n".join(
        _card(result, orders, timelines, place) for place in range(len(result.routes))
    )
    return f"""<div id="routes">
<div class="toolbar">
<div><input id="find" class="control" type="search" placeholder="Find an order"
 aria-label="Find an order"><output id="found"></output>{_keys(result)}</div>
{timelines.axis}
</div>
{cards}
</div>"""


def _keys(result: ResultData) -> str:
    rare = (Activity.PICKUP, Activity.RELOADING)
    found = {spell.activity for route in result.routes for spell in activities(route)}
    names = [*(each for each in Activity if each in found or each not in rare), "window"]
    keys = "".join(f'<span class="key"><i class="{name}"></i>{name}</span>' for name in names)
    return f'<span class="keys">{keys}</span>'


def _card(result: ResultData, orders: Orders, timelines: Timelines, place: int) -> str:
    instance, route = result._problem._instance, result.routes[place]
    has_windows = any(orders.window(stop.node) for stop in route.stops)
    profiles = load_profiles(instance, orders, timelines, route)
    on_paper = f"Distance {distance_basis(result._problem)}. {safe(title(result))}"
    return f"""<article class="route" style="--route:{route_colour(place)}">
<button class="heading" type="button" aria-expanded="false">{_headline(result._problem, route)}
{gauges(instance, orders, route)}{timelines.bar(route)}</button>
<div class="sheet">{timelines.lanes(route) if has_windows else ""}{profiles}{timelines.axis}
<p class="about"><span>Time on the road: {duration(instance, route.duration)}.
<span class="on-paper">{on_paper}</span></span>
<button class="control print-one" type="button">Print this route</button></p>
{stop_table(instance, orders, route)}</div>
</article>"""


def _headline(problem: ProblemData, route: Route) -> str:
    instance = problem._instance
    kind = f" <small>{safe(route.vehicle_type)}</small>" if route.vehicle_type else ""
    length, trips = distance(problem, route.distance), len(trips_of(route))
    facts = [
        counted(orders_served(route), "order"),
        *[f"{trips} trips"] * (trips > 1),
        length if distance_unit(problem) else f"distance {length}",
        ("" if instance.wording.has_clock else "time ")
        + period(instance, route.departure, route.end),
    ]
    return (
        f'<span class="headline"><span class="name"><b>Vehicle {route.vehicle}</b>{kind}</span> '
        f'<span class="facts">{" · ".join(facts)}</span></span>'
    )
