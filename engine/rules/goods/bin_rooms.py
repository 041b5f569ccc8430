"""The largest order that a truck's bins still take beside its locked first stops."""

import heapq

import numpy as np

from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType
from engine.rules.framework.ways import Values

_MOST_FILLINGS = 200
_EMPTY = -1

# For each bin: the number of the first bin like it, the goods in it, and its load.
Filling = tuple[tuple[int, int, float], ...]


def largest_orders(
    instance: Instance, truck: TruckType, first_stops: list[int]
) -> tuple[Values, Values]:
    """By goods type: a quantity that surely fits, and one that no order above fits.

    They are equal unless the first stops can be packed in too many ways to list.
    """
    bins, goods_count = truck.bins, int(instance.goods_types.max()) + 1
    takes = [range(goods_count) if each.goods is None else each.goods for each in bins]

    def rooms(fillings: set[Filling]) -> Values:
        largest = np.zeros(goods_count)
        for shape, held, load in {each for filling in fillings for each in filling}:
            fitting = [each for each in takes[shape] if each < goods_count]
            goods = fitting if held == _EMPTY else [held]
            largest[goods] = np.maximum(largest[goods], bins[shape].capacity - load)
        return largest

    fillings: set[Filling] = {tuple((bins.index(each), _EMPTY, 0.0) for each in bins)}
    at_best = None
    orders = [
        (float(instance.demands[stop, 0]), int(instance.goods_types[stop]))
        for stop in first_stops
        if instance.demands[stop, 0]
    ]
    # First stops are known to fit, so any doubt about dust is settled in their favour.
    for quantity, goods in sorted(orders, reverse=True):
        fillings = {
            tuple(sorted((*filling[:at], (shape, goods, load + quantity), *filling[at + 1 :])))
            for filling in fillings
            for at, (shape, held, load) in enumerate(filling)
            if held in (_EMPTY, goods)
            and goods in takes[shape]
            and load + quantity <= bins[shape].capacity * (1 + 1e-9)
        }
        if len(fillings) > _MOST_FILLINGS:
            at_best = rooms(fillings) if at_best is None else at_best
            fillings = set(heapq.nlargest(_MOST_FILLINGS // 4, fillings, key=_unevenness))
    surely = rooms(fillings)
    return surely, surely if at_best is None else at_best


def _unevenness(filling: Filling) -> float:
    return sum(load * load for _, _, load in filling)
