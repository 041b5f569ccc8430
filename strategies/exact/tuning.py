"""The constants of branch and bound, and what each trades off."""

# Workers share a proof by its nodes at this depth. More parts balance better, and prune less.
PARTS = 32
SPLIT_DEPTH = 4
MEMORY = 1_000_003  # nodes remembered for dominance, at 40 bytes each; a prime

# Past the size of a proof. Larger subproblems hold more gain, and few of them get solved.
SUBPROBLEM_REQUESTS = 16  # more routes join while it is smaller
SUBPROBLEM_WORK = 2_000_000
