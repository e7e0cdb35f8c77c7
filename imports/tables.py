"""This app's part of the record set."""

from imports.aliases import ALIASES

__all__ = ["ALIASES"]
