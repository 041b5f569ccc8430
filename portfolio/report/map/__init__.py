"""The routes as a map."""
