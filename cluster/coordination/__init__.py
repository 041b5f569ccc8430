"""Who searches what and when, and which of their plans are taken."""
