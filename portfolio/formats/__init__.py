"""Instance and plan files."""
