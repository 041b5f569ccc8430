"""Insertion algorithms (§3.4.1, §3.4.2): from no plan, or a broken one, to a first plan."""
