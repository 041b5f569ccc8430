"""How the checker's faults name things."""

from collections.abc import Callable

from engine.checker.numbers import show, tidy
from engine.problem.instance import Instance
from engine.problem.shipment import Shipment


def node_name(instance: Instance, node: int) -> str:
    if instance.is_client[node]:
        return instance.wording.client(node)
    return "the depot" if len(instance.depots) == 1 else f"depot {instance.wording.node(node)}"


def shipment_name(instance: Instance, shipment: Shipment) -> str:
    pickup, delivery = map(instance.wording.node, (shipment.pickup, shipment.delivery))
    # Both ends may have the id and the row of their order.
    if pickup == delivery:
        return f"shipment {pickup}"
    return f"the shipment from {pickup} to {delivery}"


def time_name(instance: Instance, value: float) -> str:
    return instance.wording.moment(value) if instance.wording.has_clock else show(value)


def over_limit(
    does: str, words: Callable[[float, float], tuple[str, str]], value: float, limit: float
) -> str:
    shown, most = words(tidy(value), tidy(limit))
    return f"{does} {shown}, and its limit is {most}"
