"""Branch and bound remembers what it has left to do before, and does not search that again."""

from engine.numba_support.jit import kernel
from strategies.exact.nodes import COST, GIVEN_UP, TRUCK, UNROUTED, WHOLE_TREE, ExactSearch
from strategies.exact.tuning import MEMORY, SPLIT_DEPTH

# What the memory keeps of a node between two routes.
_SEARCH, _SET, _TRUCKS, _GIVEN_UP, _COST = range(5)


@kernel
def is_dominated(search: ExactSearch, depth: int, trucks_differ: bool) -> bool:
    """Whether the same requests were left for the same trucks before, on no worse terms."""
    nodes, memory = search.nodes, search.memory
    unrouted, trucks = nodes[depth, UNROUTED], search.truck_count - nodes[depth, TRUCK]
    given_up, cost = nodes[depth, GIVEN_UP], nodes[depth, COST]
    at = unrouted % MEMORY
    for _ in range(2):
        if memory[at, _SEARCH] == search.search and memory[at, _SET] == unrouted:
            no_worse = (memory[at, _GIVEN_UP], memory[at, _COST]) <= (given_up, cost)
            # Where a truck can stay home, a node with more of them may be this one's ancestor.
            more_trucks = memory[at, _TRUCKS] > trucks and not trucks_differ
            if no_worse and (more_trucks or memory[at, _TRUCKS] == trucks):
                return True
        # Only a node whose whole subtree lies in this part may speak for others.
        if depth >= SPLIT_DEPTH or search.part == WHOLE_TREE:
            memory[at, _SEARCH], memory[at, _SET], memory[at, _TRUCKS] = (
                search.search,
                unrouted,
                trucks,
            )
            memory[at, _GIVEN_UP], memory[at, _COST] = given_up, cost
        at = (at + 7919 * (trucks + 1)) % MEMORY
    return False
