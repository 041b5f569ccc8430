"""The constants of local search and GRASP, and what each trades off."""

# Moves. Larger values reach better local optima, in more time.
SPAN = 50  # the most consecutive stops that a move rearranges
TRANSFER_NEIGHBOURS = 30  # whose routes a node transfer tries
EXCHANGE_NEIGHBOURS = 10  # with which a request tries to cross routes, or to swap
LIN_KERNIGHAN_DEPTH = 6  # reversals in one chain

# Reactive GRASP. More levels fit α closer, and take longer to learn.
ALPHA_LEVELS = 5
ALPHA_POWER = 30  # a level whose plans are 2% dearer is drawn about half as often
