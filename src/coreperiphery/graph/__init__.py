"""The graph as plain data, and its views as arrays."""
