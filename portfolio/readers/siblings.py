"""Shipments as Li and Lim, and LKH-3 after them, list them: each end names the other."""

import re
from collections.abc import Collection, Sequence
from typing import cast

from portfolio.common.errors import ArgumentError
from portfolio.description.records import Shipment, Visit

_SHIPMENT = re.compile(r"shipments\[(\d+)\]")


def pair_siblings(
    rows: Sequence[Sequence[float]], depots: Collection[int], first_number: int
) -> list[Shipment]:
    """`rows` has each node's amount, its pickup's number and its delivery's; 0 stands for none.

    A complaint has the node as its index.
    """
    shipments = []
    for node, (amount, pickup, delivery) in enumerate(rows):
        if node in depots:
            fault = "a depot can be no pickup or delivery" if amount or pickup or delivery else None
        else:
            fault = _fault(rows, node, first_number)
        if fault is not None:
            raise ArgumentError("shipments", fault, (node,))
        if delivery:
            ends = Visit(node=node), Visit(node=int(delivery) - first_number)
            try:
                shipments.append(Shipment(pickup=ends[0], delivery=ends[1], amount=amount))
            except ArgumentError as error:
                raise ArgumentError("shipments", f"the amount {error.cause}", (node,)) from None
    return shipments


def at_pickup(error: ArgumentError, shipments: Sequence[Shipment]) -> ArgumentError:
    """A complaint about one shipment, with its pickup's node as the index. Others pass as is."""
    if found := _SHIPMENT.match(error.argument):
        node = cast("Visit", shipments[int(found[1])].pickup).node
        return ArgumentError("shipments", error.cause, (cast("int", node),))
    return ArgumentError("shipments", error.cause) if "shipments[*]" in error.argument else error


def _fault(rows: Sequence[Sequence[float]], node: int, first_number: int) -> str | None:
    amount, pickup, delivery = rows[node]
    if pickup and delivery:
        return "it names both a pickup and a delivery; one of the two must be 0"
    if not (pickup or delivery):
        return "a delivery with no pickup" if amount < 0 else "a pickup with no delivery"
    role, other_role = ("pickup", "delivery") if delivery else ("delivery", "pickup")
    number = pickup or delivery
    sibling = f"its {other_role}, node {number:.15g},"
    if not (number.is_integer() and 0 <= number - first_number < len(rows)):
        return f"{sibling} is not in the file"
    other_amount, *named = rows[int(number) - first_number]
    if named[0 if delivery else 1] != node + first_number:
        return f"{sibling} does not name it as its {role}"
    if delivery and not amount >= 0:
        return f"a pickup's amount must be 0 or more, not {amount:.15g}"
    if delivery and other_amount != -amount:
        return f"{sibling} has the amount {other_amount:.15g}, and needs {0 - amount:.15g}"
    return None
