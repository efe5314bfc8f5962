"""The commands: thin, a file to a family, and loaded only when called."""
