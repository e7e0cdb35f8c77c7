"""The calendar: deadlines, reports, inspections and tests that fall due."""
