"""The problem and its plans as plain data, in the user's own numbers."""
