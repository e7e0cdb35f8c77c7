"""Purchases and stock, set against the usage log."""
