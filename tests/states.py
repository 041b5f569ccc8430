"""Ways for tests to shake a state up and to read it."""

import numpy as np

from engine.moves.basic import insert, remove
from engine.moves.table import insertion_table, placement_at
from engine.rules.framework.segments import JoinableRule
from engine.rules.goods.bins import Bins
from engine.rules.goods.load import Load


def routes_of(state):
    return [state.route(truck) for truck in range(state.model.fleet.size)]


def insert_at_random(state, random):
    table = insertion_table(state)
    options = np.argwhere(table.possible)
    if len(options):
        row, column = options[random.integers(len(options))]
        lead, route = int(table.requests[row]), int(table.routes[column])
        insert(state, lead, route, placement_at(state, lead, route, int(table.positions[column])))


def remove_at_random(state, random):
    used = np.flatnonzero(state.size)
    if len(used):
        route = int(random.choice(used))
        position = int(random.integers(state.size[route]))
        remove(state, route, position, int(random.integers(1, state.size[route] - position + 1)))


def shake(state, random, moves):
    for _ in range(moves):
        (insert_at_random if random.random() < 0.75 else remove_at_random)(state, random)


def portrait(state):
    """All that the verbs can read from a state."""
    routes = []
    for truck in range(state.model.fleet.size):
        first, size = state.first_slot[truck], state.size[truck]
        columns = [
            state.stops[first : first + size + 2],
            state.next_distance[first : first + size + 1],
        ]
        if state.model.has_windows:
            columns.append(state.next_time[first : first + size + 1])
            columns.append(state.windows.earliest_leave[first : first + size + 1])
            columns.append(state.windows.latest_start[first + 1 : first + size + 2])
        for rule in state.rules:
            if isinstance(rule, JoinableRule):
                columns.append(rule.heads[first : first + size + 1])
                columns.append(rule.tails[first + 1 : first + size + 2])
            elif isinstance(rule, Bins):
                columns += [rule.goods_load[truck], rule.goods_bins[truck], rule.used[truck]]
            elif isinstance(rule, Load):
                columns.append(rule.load[truck])
        columns += [state.load[truck], state.route_cost[truck]]
        routes.append([column.tolist() for column in columns])
    totals = (state.cost, state.open.savings, state.spare, state.routes_end, state.routes_used)
    totals += (state.open.required, state.kind_spare.tolist())
    open_clients = sorted(state.open.ids[: state.open.count].tolist())
    return routes, totals, open_clients, state.visited_by.tolist()
