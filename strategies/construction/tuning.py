"""The constants of the insertion algorithms, and what each trades off."""

# What the Python between two constructions counts for, which is all the work of a tiny one.
RESTART_WORK = 3_000

# The restricted candidate list. Each candidate is this many times as likely as the one before:
# higher gives more varied plans, and worse ones.
RANK_BIAS = 0.25
CANDIDATES = 8  # under that bias, later ones would almost never be drawn

# Detours. More of either finds more ways to clients behind closed roads, and delays a first plan.
DETOUR_WORK = 20_000_000
LABELS_PER_VISIT = 4

# In a broken route up to this long, mending looks for one stop to blame, in quadratic time.
LONGEST_FOR_ONE_CULPRIT = 300
