"""A description, checked as a whole and built into the engine's instance."""
