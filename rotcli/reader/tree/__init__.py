"""Documents: YAML, XML and nested JSON."""
