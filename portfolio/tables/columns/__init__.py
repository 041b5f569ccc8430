"""From a grid to a table whose columns have meanings."""
