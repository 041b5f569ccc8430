"""A study as a page, as CSV files and for the terminal."""
