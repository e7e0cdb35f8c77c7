"""From a file to records: questions, a preview, and one journal event for all of it or none."""
