"""Branch and bound on the routing model (§3.3)."""
