"""Delimited tables: CSV, TSV and the like."""
