"""Rules that make one request of several clients."""
