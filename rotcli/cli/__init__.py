"""The group of commands, option parsing, completion, and the one error handler."""
