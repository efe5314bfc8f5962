"""Files that state their own conventions, one module to a format."""
