"""The law as plain Python: no Django, no database and no clock. `rulebook.engine.judge` is the way in."""
