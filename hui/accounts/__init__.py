"""Organizers' accounts, API tokens and safe retries."""
