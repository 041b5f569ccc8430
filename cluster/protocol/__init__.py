"""What the coordinator, the workers and the caller say to each other."""
