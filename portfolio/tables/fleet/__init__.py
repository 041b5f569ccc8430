"""Vehicle types and their depots, from a fleet table or from flags."""
