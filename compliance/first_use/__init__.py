"""Materials in use: the review of each first use on a line, and how each stands with Method 24."""
