"""Scaling studies: how much sooner more workers reach the same cost."""
