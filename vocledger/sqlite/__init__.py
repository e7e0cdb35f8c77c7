"""Django's SQLite backend, with writers that take turns and checkpoints that cannot race them."""
