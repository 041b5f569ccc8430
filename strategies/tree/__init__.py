"""Incomplete searches of the insertion tree (§2.2.3 to §2.2.7, §3.4.3)."""
