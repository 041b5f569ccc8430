"""The constants of LNS, and what each trades off. A rate is how often a step does something."""

from engine.model.constants import DEAREST_STOP

# The centre of a step.
NEXT_STOP_RATE = 0.9  # it moves on along its route, whose arcs are in the cache, or else jumps
UNSERVED_CENTRE_RATE = 0.5  # it is an unserved request, if there is any, at the expense of cost
OVERLOAD_CENTRE_RATE = 0.1  # it is in an overloaded truck, if there is any
DETOUR_RATE = 0.1  # one that needs a detour gets a new one, which is slow

# Ruin by strings.
LONGEST_STRING = 10  # longer ones change more at once, and are rarely accepted
LONGEST_STRING_WITH_WINDOWS = 7
SPLIT_RATE = 0.5  # a stretch in the middle of a string stays
SPLIT_RATE_OF_LONG_ROUTES = 0.15  # there the two ends would be too far apart to help each other
STRETCH_END_RATE = 0.02  # at each stop, that stretch ends
# Crossing two routes at their gaps. It pays under windows, and above this many stops a route.
LONG_ROUTE = 14
SECOND_STRING_RATE = 0.8  # a single string gets a second to cross with; steps get slower
CROSSING_ALLOWANCE = 0.8  # the part of what the removals saved that a crossing may cost
CROSSING_HEAT = 2.0  # under windows, so many temperatures more; a higher one is rarely made good
TIMELY_PARTNER_RATE = 0.95  # the second string is from a route that passes at about the same time
TURN_RATE = 0.5  # heads join heads, where no windows forbid it
REVERSAL_RATE = 0.3  # where a rule gives routes a direction, a stretch from a gap is turned
TAIL_TO_SPARE_RATE = 0.02  # the first route's tail goes to an empty truck

# Recreate.
BLINK_RATE = 0.01  # a best position is overlooked; variety against greed
NEIGHBOURS = 20  # only their routes are tried at first; fewer is quicker, and blinder
EVERY_ROUTE_RATE = 0.1  # all are tried, since a route can pass a request without a stop near it
FEW_REQUESTS = 2_000  # among more, that is too slow to be a habit
NEW_ROUTE_RATE = 0.02  # the first request starts a route, which never pays at once
TREE_WORK = 2_000_000  # for one repair that backtracks; more overruns a slice
STRANDING_RATE = 0.25  # a repair may pass through routes that could not be finished ones
# How often the requests go in by each order. Those by window or prize need windows or prizes.
ORDER_WEIGHTS = {
    "random": 4,
    "largest": 4,
    "farthest": 2,
    "nearest": 1,
    "narrowest": 2,
    "opens_first": 2,
    "closes_last": 2,
    "highest_prize": 4,
    "scarcest": 4,
}

# Unserved requests.
UNSERVED_TRIED = 10  # in one step; more place sooner, and slow every step
UNSERVED_PRICE = 16 * DEAREST_STOP  # more than any step can save
# Until this progress its price rises while it waits, so that it squeezes out easier requests.
SQUEEZE_UNTIL = 0.6
PRICE_RISE, HIGHEST_PRICE = UNSERVED_PRICE // 128, 2**56

# Mixed fleets: rates of changing trucks between ruin and recreate. Most such steps fail.
EARLY_REFIT_RATE = 0.3  # the cut routes change to cheaper trucks
FORCED_SWAP_RATE = 0.05  # one changes its truck whatever that costs
WHOLE_ROUTE_RATE = 0.01  # the centre's route is given up, to see whether its truck pays

# Reloads.
EARLY_JOIN_RATE = 0.1  # cut trips that fit together are joined, so that reloads can move far
SIZE_WITH_RELOADS = 0.65  # a factor on the strings of a step, which costs more for each stop
HEAT_WITH_RELOADS = 0.4  # steps are slow, and the arcs to the depot make the mean a long one

# Prizes. A route that does not pay is soon given up, but one that would is hard to begin.
OPTIONAL_NEIGHBOURS = 20  # the most that a step looks at for open optional requests
WHOLE_GROUP_RATE = 0.01  # it looks at all neighbours
EAGER_RATE = 0.3  # they go in even at a loss, which later ones may make good
PRIZE_BONUS, BONUS_UNTIL = 0.7, 0.8  # prizes count for this part more at first
HEAT_WITH_PRIZES = 0.6  # heat only ever destroys such routes

# Annealing: the first and last temperature, in mean arcs. Hotter explores more and settles later.
TEMPERATURES = (1.0, 0.01)
TEMPERATURES_WITH_WINDOWS = (2.0, 0.04)  # windows make plans harder to change
MOST_HEAT_FOR_LENGTH = 6.0  # so do long routes without them, in proportion, up to this factor
INDEPENDENT_UNTIL = 0.5  # later, a search that lags takes up the incumbent; variety against cost
LAG = 4.0  # in the sway of a warm search's cost

# Reheating. Past this work a slower cooling ends in the same few layouts, and more tries do better.
COOLING_WORK_FOR_100 = 30e6  # requests; it grows as the cube of their number
LEAST_COOLING_WORK = 5e6
FEWEST_COOLING_SLICES = 8
MEASURED_SLICES = 3  # these tell how much work the run will hold
COLD_FROM = 0.9  # of a cooling, so that its last slice is cold

# The pool of a long run. More and shorter coolings try more basins, and get less deep into each.
LONG_RUN = 4e6  # work for each request, from which on there is one
POOL_BEATS_TEAMS = 2e4  # times the square of their number, since a larger plan needs more children
POOL_SIZE = 8  # at first; at the end it is 2
POOL_FILLING = 0.2  # the part of the run that anneals its first plans
RESTART_PART, MOST_RESTART_WORK = 0.03, 5e6  # for GRASP, before each of those coolings
CHILDREN = 75  # a child's cooling takes this part of the run
CHILD_COOLED = 0.45  # hotter loses what the parents had, and colder leaves the seams
EXCHANGED_ROUTES = 0.2, 0.5  # the least and the largest part of the donor's
NEAR_PLANS = 0.15  # two that differ in a smaller part of their edges do not both stay
LONGEST_TURN = 2e6  # of work at one temperature; a turn is not cut short at the end of a slice

# Overloading. More of it crosses between distant plans, and is harder to work off.
OVERLOAD, OVERLOAD_UNTIL = 0.04, 0.9  # the part of all goods, at the start of a cooling
LAX_PART = 0.6  # of a slice, in which the price keeps the overload near that
FIRST_OVERLOAD_PRICE = 3.0  # times the plan's cost for a unit of load
PRICE_ADJUSTMENT, PRICE_RANGE, STEPS_AT_A_PRICE = 1.04, 50, 128  # quicker steering swings more
OVERLOAD_PRICE_RISE = 2e8  # after the lax part, if that were to last a whole slice
LEAST_OVERLOAD_WORK = 5_000  # for each request, in a slice; less cannot work an overload off
FEW_UNSERVED = 0.05  # with a larger part unserved, there is no room to work it off into

# VNS: how many requests its first and its largest radius hold by default.
FIRST_RADIUS_HOLDS, LARGEST_RADIUS_HOLDS = 5, 60
