"""The table of orders: places, loads and time windows."""
