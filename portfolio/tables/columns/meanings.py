"""Which column has a meaning, told by its header and, for times, by its cells."""

from portfolio.common.errors import excerpt
from portfolio.tables.cells.header_units import split_header
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.spans import is_span, looks_like_time
from portfolio.tables.columns.table import Table

_TIMES_SAMPLED = 50


def claim(table: Table, meaning: str, advice: str | None = None) -> bool:
    """Give the meaning its column, if it has one."""
    found = candidates(table, meaning)
    if len(found) > 1:
        titles = " and ".join(excerpt(table.headers[at]) for at in found[:5])
        advice = advice or f"choose with --column {meaning}=HEADER"
        raise table.error(f"{titles} could each be the {meaning.replace('_', ' ')}; {advice}")
    if found:
        table.columns[meaning] = found[0]
    return bool(found)


def candidates(table: Table, meaning: str) -> list[int]:
    if meaning in table.columns:
        return [table.columns[meaning]]
    found, sure = matching(table, meaning), table.vocabulary[meaning].sure
    return [at for at in found if not table.header_keys[at].isdisjoint(sure)] or found[:1]


def matching(table: Table, meaning: str) -> list[int]:
    """The unread columns with a header for this meaning, the likeliest first."""
    if meaning in table.settled:
        return []
    spellings, free = table.vocabulary[meaning], table.unread()
    sure = [at for at in free if table.header_keys[at] & spellings.sure and at not in table.ignored]
    return sure or likely(table, meaning) or _timed(table, meaning)


def likely(table: Table, meaning: str) -> list[int]:
    ranks, free = table.vocabulary[meaning].likely, table.unread()
    if meaning in ("id", "name", "goods_type"):  # "Order pallets" is no order's id
        free = [at for at in free if not all(split_header(table.headers[at]))]
    found = sorted(
        (ranks[name], at) for at in free for name in table.header_keys[at] & ranks.keys()
    )
    return list(dict.fromkeys(at for _, at in found))


def _timed(table: Table, meaning: str) -> list[int]:
    """The columns of a window or a shift whose headers count only above times."""
    found = [at for at in table.unread() if table.header_keys[at] & table.vocabulary[meaning].timed]
    if not found:
        return []
    whole = meaning.removesuffix("_start").removesuffix("_end")
    side = meaning[len(whole) + 1 :]
    ends = (f"{whole}_start", f"{whole}_end")
    if not side:
        has_ends = any(candidates(table, each) for each in ends)
        return [
            at
            for at in found
            if not has_ends and any(map(is_span, table.sample(at, _TIMES_SAMPLED)))
        ]
    if whole in table.columns:
        return []
    # Alone, "Van" above numbers is a vehicle; beside "Tot" it is a start.
    other = table.vocabulary[ends[side == "start"]]
    is_pair = any(
        (names & other.timed or other.knows(names)) and _holds_figures(table, at)
        for at, names in enumerate(table.header_keys)
    )
    return [
        at
        for at in found
        if any(map(looks_like_time, table.sample(at, _TIMES_SAMPLED)))
        or (is_pair and _holds_figures(table, at))
    ]


def _holds_figures(table: Table, column: int) -> bool:
    return {
        text_of(each).strip()[0].isdigit() for each in table.sample(column, _TIMES_SAMPLED)
    } == {True}
