"""The problem in whole numbers, as every search reads it."""
