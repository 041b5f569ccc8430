"""PyVRP's MUTUALLY_EXCLUSIVE_GROUP_SECTION: each row is a group's number and then its nodes."""

from collections.abc import Collection
from typing import Any

import numpy as np

from portfolio.description.records import Alternatives
from portfolio.readers.vrplib.blocks import Block

SECTION = "MUTUALLY_EXCLUSIVE_GROUP_SECTION"


def read_groups(
    block: Block, nodes: int, depots: Collection[int], prizes: Any
) -> list[Alternatives]:
    groups: dict[float, list[int]] = {}
    group_of: dict[int, float] = {}
    for line, words in block.rows():
        number, *listed = (block.parse(word, line) for word in words)
        if not (number.is_integer() and 1 <= number <= nodes):
            raise block.error(f"group {words[0][:40]} is not among 1 to DIMENSION {nodes}", line)
        if number in groups:
            raise block.error(f"group {number:.15g} is listed twice", line)
        members = [block.node(each, nodes, line) for each in listed]
        groups[number] = [node for node in members if node not in depots]  # which are no choice
        for node in groups[number]:
            if node in group_of:
                raise block.error(
                    f"node {node + 1} is in group {group_of[node]:.15g} already", line
                )
            if prizes is not None and np.isfinite(prizes[node]):
                cause = f"node {node + 1} has a prize, but one node of each group must be served"
                raise block.error(cause, line)
            group_of[node] = number
    if not groups:
        raise block.error("has no rows")
    return [Alternatives(members) for members in groups.values() if members]
