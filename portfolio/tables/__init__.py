"""Spreadsheets of orders, vehicles and roads, read as people save them."""
