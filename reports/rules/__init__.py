"""What a report holds for one rule alone. Nothing else in `reports` names a rule."""
