"""The constants of ILO, and what each trades off."""

# Construction.
PRIORITY_NOISE = 0.2  # lognormal; more gives more varied restarts, and worse ones
EJECTION_NEIGHBOURS = 20  # whose routes a chain tries for a request that fits, but badly
MOST_LINKS = 300  # in the search for one chain; more place more requests, slowly
