"""Append-only double-entry books."""
