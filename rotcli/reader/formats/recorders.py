"""What the logs of vehicles' recorders share: they can stop anywhere, and their records are small."""

from __future__ import annotations

from ...errors import Place
from ...notices.formats import InFormat
from .base import File

PROGRESS_STEP = 1 << 18  # Bytes.


def damaged(file: File, problem: str) -> None:
    """Stop, or under --skip-bad warn and return: the log of a flight that lost power is still worth reading."""
    if not file.notices.skip_bad:
        raise file.error(f"{problem} Use --skip-bad to read the records that are complete.")
    file.notices.warn(InFormat.DAMAGED(Place(file.name), problem=problem))


def cut_short(file: File, record: int) -> None:
    damaged(file, f"it is cut short, in the record at byte {record:,}.")


class PeriodicProgress:
    """Shows the place in a file now and then, since its records are too small to show each."""

    def __init__(self, file: File, size: int) -> None:
        self.file, self.size, self.due = file, size, PROGRESS_STEP

    def reached(self, byte: int) -> None:
        if byte >= self.due:
            self.due = byte + PROGRESS_STEP
            self.file.progress(byte, self.size)
