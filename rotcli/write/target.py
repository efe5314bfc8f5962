"""Where results go: stdout as they come, or a file that is replaced only when complete."""

from __future__ import annotations

import errno
import os
import stat
import sys
from contextlib import suppress
from typing import Any

from ..errors import InputError
from .terminal import inert


def _is_stdout(path: str) -> bool:
    """Tell whether a path is - or a name of stdout itself, which may be appending to a file."""
    return path == "-" or os.path.abspath(path) in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")


class Target:
    def __init__(self, path: str | None) -> None:
        self.path = None if path is None or _is_stdout(path) else path
        self.terminal = self.path is None and sys.stdout.isatty()
        self.existing: os.stat_result | None = None
        self.stream: Any = sys.stdout.buffer
        self.draft = ""
        self.is_written = False
        self._zip: Any = None
        if self.path is not None:
            try:
                self._open(self.path)
            except OSError as error:
                raise self._failure(error) from None

    def _open(self, path: str) -> None:
        with suppress(FileNotFoundError):
            self.existing = os.stat(path)
        if self.existing and not stat.S_ISREG(self.existing.st_mode):  # A device or a pipe cannot be replaced.
            self.stream = open(path, "wb")  # noqa: SIM115
            return
        if not os.path.basename(path) or (self.existing and not os.access(path, os.W_OK)):
            raise PermissionError(0, "it is read-only, or not a file's name")
        folder, name = os.path.split(os.path.realpath(path))
        draft = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.part")
        self.stream = open(draft, "xb")  # noqa: SIM115
        self.draft = draft
        if self.existing:
            os.chmod(draft, stat.S_IMODE(self.existing.st_mode))
        if path.lower().endswith(".gz"):
            import zlib

            self._zip = zlib.compressobj(1, wbits=31)

    def would_replace(self, status: os.stat_result) -> bool:
        return bool(self.draft and self.existing and os.path.samestat(status, self.existing))

    def _failure(self, error: OSError) -> Exception:
        if isinstance(error, BrokenPipeError):
            return error
        if error.errno == errno.EINVAL and self.path is None:  # How Windows reports a closed pipe.
            return BrokenPipeError()
        name, kept = self.path or "the output", "; the old file is untouched" if self.existing and self.draft else ""
        return InputError(f"Cannot write {name}: {error.strerror}. Check the path and the free space{kept}.")

    def write_bytes(self, data: bytes) -> None:
        self.is_written = True
        try:
            rest = memoryview(self._zip.compress(data) if self._zip else data)
            while rest:  # An unbuffered stdout may take only part.
                rest = rest[self.stream.write(rest) or 0 :]
            self.stream.flush()
        except OSError as error:
            raise self._failure(error) from None

    def write(self, text: str) -> None:
        self.write_bytes(text.encode("utf-8", "backslashreplace"))

    def write_inert(self, text: str) -> None:
        """Write text that may hold a file's cells; at a terminal their control characters are escaped."""
        self.write(inert(text, "\n\t") if self.terminal else text)

    def commit(self) -> None:
        if self.path is None:
            return
        try:
            if self._zip:
                self.stream.write(self._zip.flush())
            self.stream.close()
            if self.draft:
                os.replace(self.draft, os.path.realpath(self.path))
        except OSError as error:
            raise self._failure(error) from None
        self.draft = ""

    def discard(self) -> None:
        """Drop whatever has not been committed."""
        if self.path is not None:
            with suppress(OSError, RuntimeError):  # A signal may come in the middle of a write.
                self.stream.close()
        if self.draft:
            with suppress(OSError):
                os.unlink(self.draft)
