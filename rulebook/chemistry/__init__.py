"""Units, chemicals, and what an amount of a material holds."""
