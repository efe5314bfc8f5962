"""The rotcli command, with output that does not depend on how busy the machine is.

No progress bar appears, and a pipe is never taken for a live one because the command before it is slow.
"""

import math

from rotcli.__main__ import main
from rotcli.reader.pipe import Pipe
from rotcli.write import progress

if __name__ == "__main__":
    progress.DELAY = math.inf
    is_idle = Pipe.is_idle
    Pipe.is_idle = lambda pipe, patience: is_idle(pipe, 600)
    main()
