"""From what a user says about clients and trucks to the engine's instance."""
