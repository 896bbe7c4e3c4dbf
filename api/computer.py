"""A computing process. It reads pickled jobs from its parent, and ends when the parent closes the pipe."""

import faulthandler
import os
import pickle
import signal
import sys
from contextlib import suppress

from ..core.files import keep_stdout


def main() -> None:
    # Ctrl+C is for the parent, which first finishes its requests.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(keep_stdout(), "wb")
    _warm_up()
    with suppress(EOFError, BrokenPipeError):
        os.write(replies.fileno(), b"!")  # ready
        while True:
            job, os.environ["ZETAFLOW_DB"], time_limit_s = pickle.load(sys.stdin.buffer)
            # This watchdog needs no GIL, so it also ends a job that is stuck in compiled code.
            faulthandler.dump_traceback_later(time_limit_s, exit=True)
            reply = job.perform()
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(reply, replies)
            replies.flush()
            del job, reply


def _warm_up() -> None:
    """Pay for imports and schemas before the first request does. This leaves the store alone."""
    from ..network import solve
    from . import performing, routes  # noqa: F401
    from .uploads import Upload

    loop = b"sections: [{id: a, pipe: {bore_mm: 16}, length_m: 1, pump: {head_m: 1}}]"
    solve(Upload(loop).installation()).model_dump_json()


if __name__ == "__main__":
    main()
