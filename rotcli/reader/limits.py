"""Limits, far above real use, that keep wrong input from taking the machine's time or memory."""

MEGABYTE = 1_000_000

MAGNITUDE = 1e300  # Of a number.
EXPRESSION = 1000  # Characters in one value.
NESTING = 50  # Brackets within brackets.
PASTE = MEGABYTE // 10  # One pasted rotation. A matrix in N dimensions may have 40 N² characters more.
LABELS = 1000  # In one pasted rotation.
LINE = 8 * MEGABYTE
RECORD = 50 * MEGABYTE  # Holds both matrices in 1,000 dimensions,
VALUES = 2_100_000  # which have this many numbers
LISTS = 100_000  # and far fewer rows.
PREAMBLE = MEGABYTE  # Comments and blank lines before the first rotation.
COLUMNS = 20_000
