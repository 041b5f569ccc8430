"""Where workers run: on threads, as Ray actors, or on a simulated clock."""
