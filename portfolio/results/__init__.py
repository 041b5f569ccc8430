"""Plans as plain data: a verified result's fields, and a stored plan that is yet to be judged."""
