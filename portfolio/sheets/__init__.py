"""Route sheets: a plan as a table for drivers, and an edited one as a plan again."""
