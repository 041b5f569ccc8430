"""How summaries and notes name what is ordered: a shipment once, and not each of its ends."""

from collections.abc import Sequence

from engine.problem.instance import Instance
from portfolio.common.listing import clients_named


class Naming:
    def __init__(self, instance: Instance) -> None:
        self._wording = instance.wording
        self._shipment_at = {
            node: each for each in instance.shipments for node in (each.pickup, each.delivery)
        }

    def bare(self, node: int) -> str:
        """Without a noun."""
        wording, shipment = self._wording, self._shipment_at.get(node)
        if shipment is None or wording.rows:
            return wording.node(node)
        if wording.ids is None:
            return f"{shipment.pickup}->{shipment.delivery}"
        return str(wording.ids[node])

    def listed(self, nodes: Sequence[int]) -> str:
        """Such as "clients a, b and shipment c"."""
        by_noun: dict[str, list[str]] = {}
        for node in nodes:
            kind = "shipment" if node in self._shipment_at else "client"
            by_noun.setdefault("order" if self._wording.rows else kind, []).append(self.bare(node))
        return " and ".join(clients_named(names, noun) for noun, names in by_noun.items())
