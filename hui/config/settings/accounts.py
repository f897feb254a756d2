"""Logging in, and email."""

LOGIN_URL = "accounts:login"
