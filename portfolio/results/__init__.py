"""Plans as plain data: a verified result, and a stored plan that is yet to be judged."""
