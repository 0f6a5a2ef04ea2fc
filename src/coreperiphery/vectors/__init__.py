"""From points to their nearest-neighbour graph."""
