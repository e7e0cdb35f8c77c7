"""Reading a safety or technical data sheet into proposals that a person confirms."""
