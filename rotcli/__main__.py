"""The rotcli command, and python -m rotcli."""

import atexit
import gc
import os
import sys
from contextlib import suppress


def main() -> None:
    gc.set_threshold(100_000)  # A run makes millions of objects and almost no cycles.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Starting threads costs more than these matrices do.
    code = 1

    @atexit.register  # Before any other handler, so that it runs after them all.
    def exit_at_once() -> None:
        """Python would now free every object, which adds up to a fifth to a one-liner's time."""
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError):
                stream.flush()
        os._exit(code)

    try:
        from .cli.main import run

        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = 130
    sys.exit(code)


if __name__ == "__main__":
    main()
