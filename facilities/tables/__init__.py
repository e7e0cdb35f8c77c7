"""This app's part of the record set. Importing a module registers its tables."""

from facilities.tables import deadlines, devices, facility, inspections, lines, permits, visits

__all__ = ["deadlines", "devices", "facility", "inspections", "lines", "permits", "visits"]
