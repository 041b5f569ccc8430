"""From a CSV file, a workbook or a data frame to rows of cells, which have no meaning yet."""
