"""The model's requests: which visits make them up, and what guides a search among them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import NOWHERE
from engine.model.model import Requests, Units, Visits, by_visit
from engine.model.network import Network, arc
from engine.presolve.neighbours import detour_savings, nearest_clients
from engine.presolve.reach import Reach
from engine.presolve.tariffs import Tariffs
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.rules.goods.cargo import goods_moved

_SCARCITY_STEP = 4  # a request is scarcer by one when so many times fewer trucks may serve it


def link_visits(instance: Instance, reach: Reach) -> dict[str, Any]:
    """Fields of `Visits`. Options that no truck can serve are left out."""
    node = by_visit(instance, np.arange(instance.nodes), instance.nodes)
    lead = np.arange(len(node))
    request = np.where(by_visit(instance, instance.is_client), lead, NOWHERE)
    sequel, next_option = np.full((2, len(node)), NOWHERE)
    for options in reach.options.values():
        possible = [each for each in options if reach.possible[each[0]]]
        for option, following in zip(possible, [*possible[1:], (NOWHERE,)], strict=False):
            request[list(option)], lead[list(option)] = possible[0][0], option[0]
            sequel[option[0]], next_option[option[0]] = (*option, NOWHERE)[1], following[0]
    return {
        "node": node,
        "first_reload": instance.nodes + 1,
        "are_requests": not (reach.options or instance.reloads),
        "request": request,
        "lead": lead,
        "sequel": sequel,
        "next_option": next_option,
    }


def build_requests(
    instance: Instance,
    reach: Reach,
    kinds: list[Kind],
    network: Network,
    visits: Visits,
    units: Units,
    tariffs: Tariffs,
    demand: NDArray[np.int64],
) -> Requests:
    clients, nodes = np.flatnonzero(reach.possible), np.arange(instance.nodes)
    neighbours = nearest_clients(instance, network, clients)
    saved = np.ceil(detour_savings(instance, network, units.distance) * tariffs.distance_rate.max())
    saved += saved[[depot for depot, _ in instance.reloads]].max(initial=0)
    saved = np.bincount(instance.request_of, saved)[instance.request_of]
    has_direct_option = np.isin(instance.request_of, instance.request_of[reach.alone])
    trucks = sum(len(kind.vehicles) * each for kind, each in zip(kinds, reach.by_kind, strict=True))
    rarity = sum(len(kind.vehicles) for kind in kinds) / np.maximum(trucks, 1)
    starts = np.unique([kind.type.start for kind in kinds])[:, None]
    is_optional = instance.is_client & ~instance.is_required
    by_node = {
        "demand": demand,
        "goods": instance.goods_types,
        "optional": is_optional,
        "prize": tariffs.prize,
        "bulk": np.unique(goods_moved(instance)[:, :, 0].sum(axis=0), return_inverse=True)[1],
        "savings": saved + tariffs.prize,
        "needs_detour": reach.possible & ~has_direct_option,
        "scarcity": np.log(rarity) // np.log(_SCARCITY_STEP),
        "neighbours": neighbours,
        "depot_distance": arc(network, network.distances_from, starts, nodes).min(axis=0),
        "depot_time": arc(network, network.times_from, starts, nodes).min(axis=0),
    }
    return Requests(
        ids=clients[visits.request[clients] == clients],
        visits=clients,
        excluded=(instance.is_required & reach.is_lost).sum(),
        has_prizes=is_optional.any(),
        neighbour_count=neighbours.shape[1],
        **{name: by_visit(instance, values) for name, values in by_node.items()},
    )
