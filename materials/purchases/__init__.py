"""What was bought and what is on the shelf, to be set against what was logged."""
