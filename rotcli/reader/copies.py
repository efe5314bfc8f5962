"""A temporary copy of a pipe or a compressed file, for a reader that needs to go over it more than once."""

from __future__ import annotations

import atexit
import gc
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import mkdtemp


@contextmanager
def temporary_copy(blocks: Iterable[bytes]) -> Iterator[str]:
    """Yield the path of a file that holds these bytes."""
    folder = mkdtemp()
    try:
        with open(path := os.path.join(folder, "input"), "wb") as copy:
            copy.writelines(blocks)
        yield path
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        if os.path.exists(folder):  # Windows cannot remove a file that a reader still has open.
            atexit.register(_remove_once_closed, folder)


def _remove_once_closed(folder: str) -> None:
    gc.collect()
    shutil.rmtree(folder, ignore_errors=True)
