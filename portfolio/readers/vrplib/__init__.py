"""VRPLIB and its dialects."""
