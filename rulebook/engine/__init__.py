"""Days, months and windows, judged for whatever rules a line is under."""
