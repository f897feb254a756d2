"""Comparing each seat with saving and borrowing at a bank."""
