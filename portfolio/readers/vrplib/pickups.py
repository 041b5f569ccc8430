"""LKH-3's sections for goods that are picked up: shipments, and returns in two forms."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from portfolio.readers.siblings import pair_siblings
from portfolio.readers.vrplib.blocks import Block
from portfolio.readers.vrplib.keys import RETURNS_TYPES

SECTION = "PICKUP_AND_DELIVERY_SECTION"
# The keywords of `Problem` that it stands for, and the other blocks that would give them.
KEYWORDS = ("demands", "returns", "time_windows", "service_times", "shipments")
_RIVALS = (
    "DEMAND_SECTION",
    "BACKHAUL_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "SERVICE_TIME",
)


def pickups_and_deliveries(
    blocks: Mapping[str, Block], kind: str, nodes: int, depots: list[int]
) -> dict[str, Any]:
    """Rows are: node, demand, earliest, latest, service, pickup, delivery."""
    block = blocks[SECTION]
    if kind not in ("PDPTW", *RETURNS_TYPES):
        raise block.error(
            "its last two columns mean siblings under TYPE PDPTW, and amounts under "
            f"{', '.join(RETURNS_TYPES)}; give one of these"
        )
    if rival := next((name for name in _RIVALS if name in blocks), None):
        raise blocks[rival].error(f"contradicts {SECTION}; keep one")
    table = block.table(nodes, 6)
    keywords: dict[str, Any] = {"service_times": table[:, 3]}
    # A type without windows has to fill their columns all the same.
    if kind.endswith("TW") or table[:, 1:3].any():
        keywords["time_windows"] = table[:, 1:3]
    if kind == "PDPTW":
        shipments = pair_siblings(table[:, [0, 4, 5]].tolist(), set(depots), first_number=1)
        return keywords | {"demands": np.zeros(nodes), "shipments": shipments}
    # LKH-3 ignores the demand column for these types.
    return keywords | {"returns": table[:, 4], "demands": table[:, 5]}


def lists_nodes(backhauls: Block, nodes: int) -> bool:
    """LKH-3 lists the nodes and ends with -1, where PyVRP has a row with an amount for each."""
    words = backhauls.body.split(maxsplit=nodes + 1)
    return len(words) <= nodes + 1 and words[-1:] == ["-1"]


def listed_backhauls(backhauls: Block, nodes: int, demands: Any) -> dict[str, Any]:
    """The demand of a listed node is collected, not delivered."""
    if demands is None:
        raise backhauls.error("a list of nodes needs DEMAND_SECTION for their amounts")
    listed = [backhauls.node(each, nodes) for each in backhauls.numbers(nodes + 1)[:-1].tolist()]
    delivered, returns = demands.copy(), np.zeros_like(demands)
    delivered[listed], returns[listed] = 0, demands[listed]
    return {"demands": delivered, "returns": returns}
