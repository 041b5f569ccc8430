"""Incremental local optimisation and its ejection chains (§3.6)."""
