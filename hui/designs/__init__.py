"""Designing a fair association."""
