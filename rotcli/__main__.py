"""The rotcli command, and python -m rotcli."""

import gc
import os
import sys


def main() -> None:
    gc.set_threshold(100_000)  # A run makes millions of objects and almost no cycles.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Starting threads costs more than these matrices do.
    try:
        from .cli.main import run

        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = 130
    gc.freeze()  # Or Python's last collection would add a fifth to a one-liner's time.
    sys.exit(code)


if __name__ == "__main__":
    main()
