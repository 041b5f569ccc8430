"""The partial plan that a search changes: its routes, its trail and the bound z*."""
