"""From a result to a route sheet."""
