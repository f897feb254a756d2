"""Auditing many rules across many rates in the background."""
