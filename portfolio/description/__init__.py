"""What a user or a file says of a problem: the public records, and the checks of values."""
