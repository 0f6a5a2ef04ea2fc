"""From a table with a column of times to one graph for each period."""
