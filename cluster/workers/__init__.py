"""What runs in a worker, on whichever backend."""
