"""A plan from outside: read, matched with a problem's clients, and fitted as a start."""
