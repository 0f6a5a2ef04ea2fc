"""Bytes and text, on their way from and to the disk."""
