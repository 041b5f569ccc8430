"""From one cell to its value: a number, a unit, a time, degrees or a name."""
