"""Local search after a construction (§3.5, §2.2.4) and inside it (§3.6)."""
