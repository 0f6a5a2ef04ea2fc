"""Null graphs, p-values and tests of significance."""
