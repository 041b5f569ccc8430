"""The constants of ILO, and what each trades off."""

from strategies.lns.tuning import UNSERVED_PRICE

# Construction.
PRIORITY_NOISE = 0.2  # lognormal; more gives more varied restarts, and worse ones
EJECTION_NEIGHBOURS = 20  # whose routes a chain tries for a request that fits, but badly
MOST_LINKS = 300  # in the search for one chain; more place more requests, slowly

# Guided ejection search.
EJECT_UNTIL = 0.7  # of a run; a plan that is found later has too little time to get cheap
MOST_EJECTED = 3  # stops that make room for one request; more find lighter ones, far more slowly
EJECTION_SPAN = 10  # consecutive stops among which they lie
PAIR_EJECTION_WORK = 20_000  # on ejecting two whole requests for one; more finds lighter ones
SHAKE_STEPS, SHAKE_SIZE = 20, 10  # of LNS, after each ejection; the later half try an open request
SHAKE_HEAT = 1.0  # in mean arcs; hotter varies the plan more, and leaves its routes less slack
SHAKE_OF_WHOLE_REQUESTS = 6, 8.0  # size and heat: those fit into fewer places, so it takes more
PRICE_OF_FAILURE = UNSERVED_PRICE // 16  # to those steps, for each time that a request did not fit
ATTEMPT_WORK = 20_000  # the Python that opens a route
