"""What a strategy is, how its search works in slices, and strategies written in Python."""
