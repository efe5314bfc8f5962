"""A file for each family of commands: declare the options, call analysis or core, and yield answers."""
