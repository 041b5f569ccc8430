"""Problem files, each read into a description: VRPLIB, Solomon's layout, JSON, or a table."""
