"""Large and variable neighbourhood search (§3.5.3), from a fragment, a repair and an acceptance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, get_args

from engine.model.model import Model
from strategies.framework.search import Search
from strategies.framework.strategy import Strategy, parameter
from strategies.lns import tuning
from strategies.lns.evolution import Evolution, may_evolve
from strategies.lns.fragments import Fragments, radius_holding
from strategies.lns.repair import Repair
from strategies.lns.step import LNSSearch

Fragment = Literal["strings", "radius", "routes", "goods", "clients", "related"]
RepairName = Literal["greedy", "grasp", "lds", "dds", "credit", "discrepancy"]


@dataclass(frozen=True, kw_only=True)
class _Repairing(Strategy):
    repair: RepairName = parameter(
        "greedy", "greedy, grasp, lds, dds, credit or discrepancy", kw_only=True
    )
    discrepancies: int = parameter(1, "for a repair that backtracks; its credit", kw_only=True)
    alpha: float = parameter(0.2, "for the repair grasp", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_choice("repair", *get_args(RepairName))
        self._require_whole("discrepancies", 0, 20)
        self._require_number("alpha", 0, 1)

    @property
    def _is_local(self) -> bool:
        return True

    def _repair(self, model: Model, seed: int) -> Repair:
        return Repair(model, seed, self.repair, self.discrepancies, self.alpha)


@dataclass(frozen=True)
class LNS(_Repairing):
    """Remove neighbouring clients from the plan and insert them again."""

    name = "lns"
    radius: float | None = parameter(
        None, "remove every client within this travel time of a random one; unset: see size"
    )
    fragment: Fragment | None = parameter(
        None,
        "strings, radius, routes, goods, clients or related; unset: radius or clients if that is "
        "given, else strings",
        kw_only=True,
    )
    size: int = parameter(10, "about how many clients to remove, without a radius", kw_only=True)
    clients: Sequence[int] | None = parameter(
        None,
        "the fragment clients draws from these alone; the others keep their routes",
        kw_only=True,
    )
    route_weight: float = parameter(1.5, "related: factor for another route", kw_only=True)
    goods_weight: float = parameter(1.5, "related: factor for other goods", kw_only=True)
    window_weight: float = parameter(1.5, "related: factor for a disjoint window", kw_only=True)
    acceptance: Literal["annealing", "improving"] = parameter(
        "annealing",
        "annealing: worse plans too, ever more rarely; improving: only z < z*",
        kw_only=True,
    )
    temperature: float = parameter(
        1.0, "a factor on the temperature that annealing derives from the plan", kw_only=True
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.fragment is not None:
            self._require_choice("fragment", *get_args(Fragment))
        if self.radius is not None:
            self._require_number("radius", 0)
            if self._fragment not in ("radius", "goods", "related"):
                raise ValueError(f"lns: the fragment {self._fragment} takes no radius")
        if self.clients is not None:
            self._require_nodes("clients")
            if self._fragment != "clients":
                raise ValueError(f"lns: the fragment {self._fragment} takes no clients")
        self._require_whole("size", 1, 100_000)
        for weight in ("route_weight", "goods_weight", "window_weight"):
            self._require_number(weight, 0)
        self._require_choice("acceptance", "annealing", "improving")
        self._require_number("temperature", 0, 1000)

    @property
    def _fragment(self) -> str:
        if self.fragment is not None:
            return self.fragment
        if self.radius is not None:
            return "radius"
        return "strings" if self.clients is None else "clients"

    @property
    def _is_local(self) -> bool:
        return self._fragment != "clients"

    @property
    def _heat(self) -> float | None:
        return self.temperature if self.acceptance == "annealing" else None

    def _start(self, model: Model, seed: int) -> Search:
        if self._heat and self._is_local and may_evolve(model):
            return Evolution(model, seed, partial(self._start_single, model))
        return self._start_single(model, seed)

    def _start_single(self, model: Model, seed: int) -> LNSSearch:
        weights = self.route_weight, self.goods_weight, self.window_weight
        fragments = Fragments(
            model, seed, self._fragment, self.size, self.radius, weights, self.clients
        )
        return LNSSearch(model, seed + 2, fragments, self._repair(model, seed + 1), self._heat)


@dataclass(frozen=True)
class VNS(_Repairing):
    """Like lns, accepting only improvements, with a radius that grows while it finds none."""

    name = "vns"
    radius: float | None = parameter(
        None, "the first radius, as a travel time; unset: one that holds about 5 clients"
    )
    largest_radius: float | None = parameter(
        None, "after this it starts again; unset: one that holds about 60 clients", kw_only=True
    )
    growth: float = parameter(1.3, "the factor by which the radius grows", kw_only=True)
    patience: int = parameter(200, "failures in a row before it does", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.radius is not None:
            self._require_number("radius", 1e-12)
        if self.largest_radius is not None:
            self._require_number("largest_radius", self.radius or 0)
        self._require_number("growth", 1)
        self._require_whole("patience", 1, 10**9)

    def _start(self, model: Model, seed: int) -> Search:
        radius = (
            self.radius or radius_holding(model, tuning.FIRST_RADIUS_HOLDS) or 1 / model.units.time
        )
        largest = self.largest_radius
        if largest is None:
            largest = radius_holding(model, tuning.LARGEST_RADIUS_HOLDS)
        fragments = Fragments(model, seed, "radius", 1, radius)
        search = LNSSearch(model, seed + 2, fragments, self._repair(model, seed + 1), heat=None)
        lns = search.lns
        lns.patience, lns.growth = self.patience, self.growth
        lns.smallest_radius = fragments.related.radius
        lns.largest_radius = largest * model.units.time
        return search
