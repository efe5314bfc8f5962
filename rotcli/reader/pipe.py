"""A pipe that can be polled for data. A thread reads it, since Windows cannot poll one."""

from __future__ import annotations

import os
from queue import Empty, Queue
from threading import Thread

PIECE = 1 << 18  # Bytes.
AHEAD = 16  # Pieces that may wait.


class Pipe:
    def __init__(self, descriptor: int) -> None:
        self._pieces: Queue[bytes | OSError] = Queue(AHEAD)
        self._next: bytes | OSError | None = None
        # It reads a copy of the descriptor, so it holds no lock that Python needs in order to exit.
        Thread(target=self._fill, args=(os.dup(descriptor),), daemon=True).start()

    def _fill(self, descriptor: int) -> None:
        try:
            while piece := os.read(descriptor, PIECE):
                self._pieces.put(piece)
            self._pieces.put(b"")
        except OSError as error:
            self._pieces.put(error)
        finally:
            os.close(descriptor)

    def is_idle(self, patience: float) -> bool:
        try:
            self._next = self._pieces.get(timeout=patience) if self._next is None else self._next
        except Empty:
            return True
        return False

    def read(self) -> bytes:
        """Wait for the next piece, which is empty at the end."""
        while self.is_idle(0.2):  # On Windows, Ctrl-C cannot break into an endless wait.
            pass
        piece = self._next
        if isinstance(piece, OSError):
            raise piece
        self._next = None if piece else piece
        return piece or b""
