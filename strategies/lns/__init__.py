"""Large neighbourhood search (§3.5.3): ruin a part of the plan, recreate it, keep or undo."""
