"""The story of the search: cost over time, coloured by the strategy that improved the plan."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from portfolio.pages.markup import safe
from portfolio.pages.svg import Plot, colour, linear_axis
from portfolio.report.figures import number
from portfolio.results.phrases import search_facts
from portfolio.results.records import Milestone, ResultData

_SLOTS = 300  # across the plot; more dots than that would hide each other


def search_section(result: ResultData) -> str:
    if not result.run.workers:  # the plan was given
        return ""
    # Those in the plot get the first colours, which differ most.
    names = [each.strategy for each in result.history] + [each.name for each in result.strategies]
    tints = {name: colour(place) for place, name in enumerate(dict.fromkeys(names))}
    return f"""<section id="search">
<h2>The search <small>{search_facts(result.run)}</small></h2>
<div class="pair">{_figure(result, tints)}{_contributions(result, tints)}</div>
</section>"""


def _figure(result: ResultData, tints: dict[str, str]) -> str:
    if not result.history:
        return ""
    end = max(result.run.seconds, result.history[-1].seconds)
    history = _thinned(result.history, end)
    costs = linear_axis("cost", [each.cost for each in history])
    plot = Plot("Cost of the best plan", linear_axis("seconds", [0, end]), costs)
    for old, new in pairwise(history):
        step = [(old.seconds, old.cost), (new.seconds, old.cost), (new.seconds, new.cost)]
        plot.line(step, "trail")
    last = history[-1]
    plot.line([(last.seconds, last.cost), (end, last.cost)], "trail")
    for each in history:
        hollow = " hollow" * (each.unassigned > last.unassigned or each.cost < last.cost)
        plot.dot((each.seconds, each.cost), tints[each.strategy] + hollow)
    finders = Counter(each.strategy for each in result.history)
    caption = " ".join(_key(name, tints[name]) for name in finders)
    if history[0].unassigned > last.unassigned:
        caption += "<br>A hollow dot is a plan that serves fewer orders, and so may cost less."
    if any(each.unassigned == last.unassigned and each.cost < last.cost for each in history):
        caption += "<br>A hollow dot that serves as many orders needs more vehicles."
    return f"<figure>{plot}<figcaption>{caption}</figcaption></figure>"


def _thinned(history: Sequence[Milestone], end: float) -> list[Milestone]:
    """The first plan, and each strategy's last in each slot of time."""
    if len(history) <= _SLOTS:
        return list(history)
    slot = end / _SLOTS or 1.0
    kept = {(each.seconds // slot, each.strategy): at for at, each in enumerate(history)}
    return [history[at] for at in sorted({0, *kept.values()})]


def _contributions(result: ResultData, tints: dict[str, str]) -> str:
    if not result.strategies:
        return ""
    rows = "".join(
        f"<tr><td>{_key(each._label, tints[each.name])}</td><td>{each.seconds:.1f}</td>"
        f"<td>{each.improvements:,}</td><td>{number(each.gain)}</td></tr>"
        for each in result.strategies
    )
    heading = "".join(
        f"<th>{name}</th>" for name in ("Strategy", "Seconds", "Improvements", "Gain")
    )
    return f"<table><thead><tr>{heading}</tr></thead>{rows}</table>"


def _key(name: str, tint: str) -> str:
    return f'<span class="key {tint}"><i></i>{safe(name).replace(",", ",<wbr>")}</span>'
