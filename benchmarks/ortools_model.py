"""An instance for OR-Tools' routing solver, with guided local search.

Matrices and vectors are registered whole, so the search never calls Python for a road or a load.
"""

from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.attempt import Attempt
from benchmarks.ortools_bins import add_bins
from benchmarks.peers import Routes
from benchmarks.whole_numbers import ENDLESS, WholeNumbers, is_timed, listed_vehicles, shift
from engine.checker import check
from engine.problem.instance import Instance

# The search has no seed. A seed chooses the first plan's heuristic, and the order of the nodes.
_FIRST_PLANS = ("PATH_CHEAPEST_ARC", "PARALLEL_CHEAPEST_INSERTION")
_LEAST_SECONDS = 0.25  # the other solvers finish a first plan even when the time is up


def solve(instance: Instance, attempt: Attempt) -> None:
    model = Model(instance, attempt.seed)
    routing, packed = model.routing, list[Routes]()

    def on_plan() -> None:
        cost = routing.CostVar().Min()
        if cost >= model.drop_penalty or not attempt.is_better(cost):
            return
        if model.has_bins:  # the model adds loads up, but an order goes whole into one bin
            routes = model.routes(lambda variable: variable.Value())
            if check(instance, list(routes.values()), list(routes)).faults:
                return
            packed[:] = [routes]
        attempt.found(cost)

    routing.AddAtSolutionCallback(on_plan)
    routing.CloseModelWithParameters(_parameters(attempt))
    if start := model.has_bins and _start_with_dedicated_bins(model, attempt):
        best = routing.SolveFromAssignmentWithParameters(start, _parameters(attempt))
    else:
        best = routing.SolveWithParameters(_parameters(attempt))
    if best is not None:
        attempt.hand_in(packed[0] if packed else model.routes(best.Value))


def _parameters(attempt: Attempt) -> Any:
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    first_plan = _FIRST_PLANS[attempt.seed % len(_FIRST_PLANS)]
    parameters.first_solution_strategy = getattr(
        routing_enums_pb2.FirstSolutionStrategy, first_plan
    )
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(int(1000 * max(attempt.seconds_left, _LEAST_SECONDS)))
    return parameters


def _start_with_dedicated_bins(model: "Model", attempt: Attempt) -> Any:
    narrow = Model(model.instance, attempt.seed, dedicated_bins=True)
    parameters = _parameters(attempt)
    parameters.solution_limit = 1
    first = narrow.routing.SolveWithParameters(parameters)
    if first is None:
        return None
    routes = [
        [model.index[each] for each in route] for route in narrow.routes(first.Value).values()
    ]
    return model.routing.ReadAssignmentFromRoutes(routes, True)


class Model:
    def __init__(self, instance: Instance, seed: int, *, dedicated_bins: bool = False) -> None:
        self.instance, self.whole = instance, WholeNumbers(instance)
        self.vehicles = listed_vehicles(instance)
        self.has_bins = any(each.bins for each in instance.fleet.types)
        self.trucks = list(self.vehicles.values())
        self.nodes = np.random.default_rng(seed).permutation(instance.nodes)
        place = np.argsort(self.nodes).tolist()
        self.manager = pywrapcp.RoutingIndexManager(
            instance.nodes,
            len(self.trucks),
            [place[each.start] for each in self.trucks],
            [place[each.end] for each in self.trucks],
        )
        self.routing = pywrapcp.RoutingModel(self.manager)
        clients = np.flatnonzero(instance.is_client).tolist()
        self.index = {client: self.manager.NodeToIndex(place[client]) for client in clients}
        self.drop_penalty = self._dearest_plan() + 1
        self._add_costs()
        self._add_loads()
        if self.has_bins:
            self._add_bins(dedicated_bins)
        if is_timed(instance):
            self._add_time()
        self._add_choice_of_clients()

    def routes(self, value: Any) -> Routes:
        routing, routes = self.routing, {}
        for vehicle, number in enumerate(self.vehicles):
            stops, index = [], value(routing.NextVar(routing.Start(vehicle)))
            while not routing.IsEnd(index):
                stops.append(int(self.nodes[self.manager.IndexToNode(index)]))
                index = value(routing.NextVar(index))
            routes[number] = stops
        return routes

    def _matrix(self, values: Any) -> int:
        return self.routing.RegisterTransitMatrix(values[np.ix_(self.nodes, self.nodes)].tolist())

    def _dearest_plan(self) -> int:
        distances, prizes = self.whole.distances, self.instance.prizes
        longest = distances.max(where=np.isfinite(distances), initial=0)
        trip = max(each.fixed_cost + 2 * longest * each.distance_cost for each in self.trucks)
        forgone = 0 if prizes is None else prizes[np.isfinite(prizes)].sum()
        return int(self.whole.price(len(self.index) * trip + forgone))

    def _add_costs(self) -> None:
        rates = {each.distance_cost for each in self.trucks}
        roads = {
            rate: self._matrix(self.whole.price(rate * self.whole.distances)) for rate in rates
        }
        for vehicle, truck in enumerate(self.trucks):
            self.routing.SetArcCostEvaluatorOfVehicle(roads[truck.distance_cost], vehicle)
            self.routing.SetFixedCostOfVehicle(int(self.whole.price(truck.fixed_cost)), vehicle)

    def _add_loads(self) -> None:
        demands = self.whole.need(self.instance.demands[self.nodes])
        for dimension, column in enumerate(demands.T):
            self.routing.AddDimensionWithVehicleCapacity(
                self.routing.RegisterUnaryTransitVector(column.tolist()),
                0,
                [self.whole.limit(each.capacity[dimension]) for each in self.trucks],
                True,
                f"load {dimension}",
            )

    def _add_bins(self, dedicated: bool) -> None:
        instance, whole = self.instance, self.whole
        demands, goods = (
            whole.need(instance.demands[self.nodes, 0]),
            instance.goods_types[self.nodes],
        )
        bins = [(len(each.bins), whole.limit(each.bins[0].capacity)) for each in self.trucks]
        add_bins(self.routing, demands, goods, bins, dedicated=dedicated)

    def _add_time(self) -> None:
        instance, whole, routing = self.instance, self.whole, self.routing
        transit = self._matrix(whole.need(whole.times + instance.service_times[:, None]))
        routing.AddDimension(transit, ENDLESS, ENDLESS, False, "time")
        time = routing.GetDimensionOrDie("time")
        for client, index in self.index.items():
            window = whole.window(instance.window_opens[client], instance.window_closes[client])
            time.CumulVar(index).SetRange(*window)
        for vehicle, truck in enumerate(self.trucks):
            for index in (routing.Start(vehicle), routing.End(vehicle)):
                time.CumulVar(index).SetRange(*whole.window(*shift(instance, truck)))
            longest = whole.limit(min(truck.max_duration, truck.max_working_time))
            if longest < ENDLESS:
                time.SetSpanUpperBoundForVehicle(longest, vehicle)

    def _add_choice_of_clients(self) -> None:
        """With a limited fleet any client may be dropped at a price, or no first plan is found."""
        instance = self.instance
        is_restricted = any(each.allowed_clients is not None for each in self.trucks)
        for client, index in self.index.items():
            if instance.prizes is not None and not instance.is_required[client]:
                self.routing.AddDisjunction([index], int(self.whole.price(instance.prizes[client])))
            elif instance.fleet.size is not None:
                self.routing.AddDisjunction([index], self.drop_penalty)
            if is_restricted:
                allowed = [
                    vehicle
                    for vehicle, truck in enumerate(self.trucks)
                    if truck.allowed_clients is None or client in truck.allowed_clients
                ]
                self.routing.VehicleVar(index).SetValues([-1, *allowed])  # -1: dropped
