"""Algorithms on arrays that several methods share."""
