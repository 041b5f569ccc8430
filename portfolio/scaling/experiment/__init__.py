"""Which runs a study needs, and what each of them gives."""
