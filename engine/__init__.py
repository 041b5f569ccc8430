"""The problem, the search state and propagation. No clock, no files, no Ray."""
