"""Rules about whom a route visits and how far it goes, and users' own."""
