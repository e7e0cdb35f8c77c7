"""The Permit page: every condition of a facility's permit, where it stands, and how one is added."""
