"""Weights as normal scores, and their description by the sizes of the nodes."""
