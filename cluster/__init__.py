"""The coordinator and its workers, on threads or on Ray."""
