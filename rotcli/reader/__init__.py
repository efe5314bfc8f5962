"""Text to numbers: values, pasted text, tables and records."""
