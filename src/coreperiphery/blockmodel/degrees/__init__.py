"""The model with a parameter for each node: its one solver, and its lengths."""
