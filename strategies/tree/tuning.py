"""The constants of the tree searches, and what each trades off."""

# DISCREPANCY(K) branches to a route, or to a new one, that costs up to so many times the best.
BETA, BETA_NEW_ROUTE = 1.5, 3.0
STRIPES = 16  # parts for each number of discrepancies; more feed more workers, and repeat more
LOOKAHEAD_WORK = 5_000_000  # for one request; more looks further, and overruns a slice
