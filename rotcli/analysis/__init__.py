"""Work on streams of rotations. Nothing here parses options or prints."""
