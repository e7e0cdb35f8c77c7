"""Backups of a whole installation: `archive` is the format, `writing` and `restoring` use it, `schedule` keeps them."""
