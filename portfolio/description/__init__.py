"""What a user says of a problem: the public records, and the checks of single values."""
