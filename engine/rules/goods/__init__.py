"""Rules about what a truck carries."""
