"""Problem files, each read into a description: VRPLIB, two older layouts, JSON, or a table."""
