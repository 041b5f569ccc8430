"""Why a client is not served."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.checker.numbers import tidy
from engine.presolve.reach import Reach
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType
from engine.rules.framework.hurdles import Furthest, Hurdle

Reason = Literal[
    "capacity",
    "time_window",
    "unreachable",
    "skills",
    "route_limit",
    "constraint",
    "fleet",
    "optional",
]

_VEHICLES_ASKED = 64  # whether a user's constraint lets them serve a client alone
_NO_DETOUR = "no route by way of other clients was found"

# What the vehicles that cleared a hurdle have in common.
_SURVIVORS = {
    Hurdle.SKILLS: "have the skills",
    Hurdle.ALLOWED: "may visit it",
    Hurdle.BIN: "have a bin for it",
    Hurdle.CAPACITY: "can carry it",
    Hurdle.SHIFT: "can set out",
    Hurdle.WAY_THERE: "can get there",
    Hurdle.WAY_BACK: "can get back",
    Hurdle.WINDOW: "arrive in time",
    Hurdle.STOPS: "may make another stop",
    Hurdle.DISTANCE: "may drive that far",
    Hurdle.WORKING_TIME: "may work that long",
}
_LIMITS = {
    Hurdle.STOPS: "a route with it makes {} or more stops",
    Hurdle.DISTANCE: "a route with it covers a distance of at least {}",
    Hurdle.WORKING_TIME: "a route with it takes at least {} of driving and service",
    Hurdle.DURATION: "a route with it lasts at least {}",
}


@dataclass(frozen=True)
class Obstacle:
    reason: Reason
    message: str
    proven: bool = False  # no plan can serve the client


def explain(instance: Instance, reach: Reach, client: int) -> Obstacle:
    """The reason that a plan leaves out a client, which is no locked first stop."""
    if not reach.possible[client]:
        return Obstacle(*_Miss(instance, reach, reach.by_any_way, client).describe(), proven=True)
    if not reach.alone[client]:
        return _no_detour(_Miss(instance, reach, reach.by_direct_road, client))
    lock = instance.locks.get(client)
    asked = min(instance.fleet.size or _VEHICLES_ASKED, _VEHICLES_ASKED)
    for constraint in instance.constraints:
        with suppress(Exception):  # an error in a constraint must not cost the plan
            if not any(
                constraint([*instance.first_stops.get(vehicle, ()), client], vehicle)
                for vehicle in ([lock] if lock else range(1, asked + 1))
            ):
                message = f"{constraint.name} bars it alone, and no other route was found"
                return Obstacle("constraint", message)
    cost = reach.alone_cost[client]
    if instance.prizes is not None and (prize := instance.prizes[client]) <= cost:
        message = f"its prize is {prize:.12g}; serving it alone would cost {cost:.12g}"
        return Obstacle("optional", message)
    if lock:
        message = f"it is locked to vehicle {lock}, in whose route no room and time were found"
        return Obstacle("fleet", message)
    return Obstacle("fleet", "a truck could serve it, but none was found with room and time")


def is_infeasible(instance: Instance, reach: Reach) -> bool:
    """True only with a proof: a required client that no route serves, or too much to carry."""
    required = instance.is_required.copy()
    out_of_reach = required & ~reach.possible
    for stops in instance.first_stops.values():
        required[list(stops)], out_of_reach[list(stops)] = True, False
    if out_of_reach.any():
        return True
    locked = {vehicle: set(stops) for vehicle, stops in instance.first_stops.items()}
    for client, vehicle in instance.locks.items():
        if required[client]:
            locked.setdefault(vehicle, set()).add(client)
    fleet = instance.fleet
    counted = [(each, np.inf if each.count is None else each.count) for each in fleet.types]
    return _overwhelm(instance, np.flatnonzero(required).tolist(), counted) or any(
        _overwhelm(instance, list(clients), [(fleet.type_of(vehicle), 1)])
        for vehicle, clients in locked.items()
    )


def _overwhelm(
    instance: Instance, clients: list[int], trucks: list[tuple[TruckType, float]]
) -> bool:
    """Whether the clients need more room, stops or bins than so many of each truck have."""
    trucks = [(truck, count) for truck, count in trucks if count]
    if not clients or any(count == np.inf for _, count in trucks):
        return False
    demands = instance.demands[clients]
    room = sum(np.array(truck.capacity) * count for truck, count in trucks)
    stops = sum((truck.max_stops or np.inf) * count for truck, count in trucks)
    if (demands.sum(axis=0) > room * (1 + 1e-8)).any() or len(clients) > stops:
        return True
    if not all(truck.bins for truck, _ in trucks):
        return False
    bins, needed = {each for truck, _ in trucks for each in truck.bins}, 0.0
    for goods, load in enumerate(np.bincount(instance.goods_types[clients], demands[:, 0])):
        sizes = [each.capacity for each in bins if each.goods is None or goods in each.goods]
        if load and max(sizes, default=0):
            needed += max(1, np.ceil(load / max(sizes) * (1 - 1e-8)))
    return bool(needed > sum(len(truck.bins) * count for truck, count in trucks))


class _Miss:
    """The hurdle that stops the vehicles that get furthest towards serving a client."""

    def __init__(self, instance: Instance, reach: Reach, furthest: Furthest, client: int) -> None:
        self.instance, self.reach, self.furthest, self.client = instance, reach, furthest, client
        self.hurdle = Hurdle(furthest.hurdle[client])
        self.need, self.limit = float(furthest.need[client]), float(furthest.limit[client])
        self.lock = instance.locks.get(client)
        self.among = self._among()

    def describe(self) -> tuple[Reason, str]:
        reason, message = self._describe()
        locked = f"it is locked to vehicle {self.lock}: " if self.lock else ""
        return reason, locked + message

    def _describe(self) -> tuple[Reason, str]:
        time, among = self.instance.wording.moment, self.among
        nobody = "that vehicle cannot" if self.lock else f"{among}no truck can"
        depot = "the depot" if len(self.instance.depots) == 1 else "its depot"
        match self.hurdle:
            case Hurdle.FLEET | Hurdle.LOCK:
                return "fleet", "there is no vehicle"
            case Hurdle.SKILLS:
                skills = sorted(self.instance.skills[self.client])
                needs = f"needs the skill{'s' * (len(skills) > 1)} {' and '.join(skills)}"
                lack = "that vehicle does not have" if self.lock else "no vehicle has"
                return "skills", f"{needs}, which {lack}{' together' * (len(skills) > 1)}"
            case Hurdle.ALLOWED:
                barred = "that vehicle is not" if self.lock else f"{among}no vehicle is"
                return "skills", f"{barred} allowed to visit it"
            case Hurdle.BIN | Hurdle.CAPACITY:
                return "capacity", self._no_room()
            case Hurdle.CONSTRAINT:
                return "constraint", f"{self.reach.barred_by[self.client]} allows no route with it"
            case Hurdle.SHIFT:
                return "route_limit", f"{nobody} fit its shift to the hours of {depot}"
            case Hurdle.WAY_THERE:
                origin = "" if self.instance.first_stops else f" from {depot}"
                return "unreachable", f"{nobody} get there{origin} by open roads"
            case Hurdle.WAY_BACK:
                return "unreachable", f"{nobody} get back to {depot} by open roads"
            case Hurdle.WINDOW:
                arrival = f"{among}the earliest arrival is {time(self.need)}"
                return "time_window", f"its window closes at {time(self.limit)}; {arrival}"
            case Hurdle.DEPOT_CLOSES:
                return "time_window", self._too_late(f"to be back when {depot} closes")
            case Hurdle.SHIFT_ENDS:
                return "route_limit", self._too_late("to finish within its shift")
        need, limit = self._figures()
        figures = _LIMITS[self.hurdle].format(need)
        return "route_limit", f"{self._nearest()}{figures}; the limit is {limit}"

    def _figures(self) -> tuple[str, str]:
        wording, need, limit = self.instance.wording, tidy(self.need), tidy(self.limit)
        if self.hurdle == Hurdle.STOPS:
            return f"{need:.12g}", f"{limit:.12g}"
        words = wording.distances if self.hurdle == Hurdle.DISTANCE else wording.durations
        return words(need, limit)

    def _no_room(self) -> str:
        instance, wording = self.instance, self.instance.wording
        dimension, needs = int(self.furthest.dimension[self.client]), f"needs {self.need:.12g}"
        if instance.demands.shape[1] > 1:
            names = wording.dimensions
            needs += f" in {names[dimension]}" if names else f" in dimension {dimension + 1}"
        trucks = [instance.fleet.type_of(self.lock)] if self.lock else instance.fleet.types
        if self.hurdle == Hurdle.CAPACITY:
            alike = len(trucks) == 1
            holder = "that vehicle" if self.lock else "a truck" if alike else "the largest truck"
        elif any(each.goods is not None for truck in trucks for each in truck.bins):
            goods = int(instance.goods_types[self.client])
            name = wording.goods[goods] if wording.goods else "its goods"
            if not (self.limit or instance.first_stops):
                return f"{needs}; {self.among}no bin takes {name}"
            holder = f"the largest bin for {name}"
        else:
            holder = "the largest bin"
        if self.lock in instance.first_stops if self.lock else instance.first_stops:
            where = "bin" if self.hurdle == Hurdle.BIN else "truck"
            left = f"locked first stops leave room for at most {max(self.limit, 0):.12g}"
            return f"{needs}; {self.among}{left} in a {where}"
        return f"{needs}; {self.among}{holder} holds {self.limit:.12g}"

    def _too_late(self, purpose: str) -> str:
        time, stop = self.instance.wording.moment, self.instance.stop_time
        done, leave, what = self.need + stop, self.limit + stop, "stop" if stop else "service"
        ends = f"{self._nearest()}its {what} ends at {time(done)} at the earliest"
        if leave < 0:
            return f"{ends}, too late for the truck {purpose}"
        return f"{ends}, but the truck must leave by {time(leave)} {purpose}"

    def _nearest(self) -> str:
        """Figures that differ from vehicle to vehicle are one vehicle's, and must say so."""
        instance = self.instance
        if self.lock or (len(instance.fleet.types) == 1 and not instance.first_stops):
            return ""
        return "for the vehicle that comes closest, "

    def _among(self) -> str:
        """Names the vehicles that a figure is about, if others fell at earlier hurdles."""
        fallen_at = int(self.furthest.fallen_at[self.client])
        traits = [
            trait
            for hurdle, trait in _SURVIVORS.items()
            if hurdle < self.hurdle and fallen_at >> hurdle & 1
        ]
        if self.furthest.dimensions_differ[self.client]:
            names = self.instance.wording.dimensions[: self.furthest.dimension[self.client]]
            traits.append(f"can take its {' and '.join(names) or 'load in earlier dimensions'}")
        return f"of the vehicles that {' and '.join(traits)}, " if traits else ""


def _no_detour(miss: _Miss) -> Obstacle:
    """No proof: the client cannot be served alone, but perhaps along with others."""
    if miss.hurdle in (Hurdle.WAY_THERE, Hurdle.WAY_BACK):
        return Obstacle("unreachable", f"{miss.among}the direct road is closed, and {_NO_DETOUR}")
    if miss.hurdle < Hurdle.WAY_THERE:
        return Obstacle("capacity", "no room was found for it beside the locked first stops")
    reason, message = miss.describe()
    return Obstacle(reason, f"by the direct road, {message}, and {_NO_DETOUR}")
