"""Distances between nodes, and the ball trees that fitting and sampling the spatial model share."""
