"""Serving, checking and backing up an installation."""
