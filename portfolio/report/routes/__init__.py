"""The list of routes, each with its loads and its stops."""
