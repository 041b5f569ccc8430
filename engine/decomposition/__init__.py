"""Regions: a few neighbouring routes of a plan, as a problem of their own."""
