"""Advice on bidding associations (標會)."""
