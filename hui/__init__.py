"""Hui: design, audit and run rotating savings associations (合會)."""
