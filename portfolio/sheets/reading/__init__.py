"""From an edited route sheet to a plan."""
