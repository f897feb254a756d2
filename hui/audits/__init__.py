"""Auditing any rule, and the catalogue of historical ones."""
