"""From ids, listed edges and matrices to a graph."""
