"""Where jobs run. Threads share the GIL, so computations go to processes of their own.

Short computations, long ones and look-ups each have a lane, so that none waits behind another kind.
"""

import asyncio
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from ..catalogue.storage.database import locate
from ..core import tr, use_language
from .limits import LIMITS
from .performing import Job
from .replies import RefusalError, Reply, error_reply, fault

_STORE_THREADS = 8
# The processes are the parallelism; threads inside each would only fight them for the cores.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Computers:
    """Computing processes, started when none is idle. One that dies or overruns takes only its own job."""

    def __init__(self, time_limit_s: float = LIMITS.computation_s) -> None:
        self._time_limit_s = time_limit_s
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []

    def start(self, count: int) -> None:
        self._idle += map(_once_ready, [self._started() for _ in range(count)])

    def perform(self, job: Job) -> Reply:
        process, began = self._taken(), time.monotonic()
        assert process.stdin and process.stdout
        try:
            pickle.dump((job, str(locate(None)), self._time_limit_s), process.stdin)
            process.stdin.flush()
            reply: Reply = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self._end(process)
            with use_language(job.language):
                overran = time.monotonic() - began >= self._time_limit_s
                return error_reply(self._overrun() if overran else fault())
        self._idle.append(process)
        return reply

    def close(self) -> None:
        self._idle.clear()
        for process in list(self._all):
            self._end(process)

    def _taken(self) -> subprocess.Popen[bytes]:
        with self._lock:
            while self._idle:
                if (process := self._idle.pop()).poll() is None:
                    return process
                self._end(process)
        return _once_ready(self._started())

    def _started(self) -> subprocess.Popen[bytes]:
        # -P keeps the current folder off the import path.
        command = [sys.executable, "-P", "-m", f"{__package__}.computer"]
        pipe, environment = subprocess.PIPE, {**_ONE_THREAD, **os.environ}
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment)
        self._all.add(process)
        return process

    def _end(self, process: subprocess.Popen[bytes]) -> None:
        self._all.discard(process)
        with suppress(OSError), process:
            process.kill()

    def _overrun(self) -> RefusalError:
        message = tr(
            "The computation was stopped at the service's limit of {limit:g} s. The command line has none.",
            limit=self._time_limit_s,
        )
        return RefusalError("too-large", message)


def _once_ready(process: subprocess.Popen[bytes]) -> subprocess.Popen[bytes]:
    assert process.stdout
    process.stdout.read(1)
    return process


class Lane:
    """Runs so many jobs at once and lets so many wait. Use it from one event loop."""

    def __init__(self, perform: Callable[[Job], Reply], running: int, waiting: int) -> None:
        self._perform, self._free = perform, running + waiting
        self._threads = ThreadPoolExecutor(running)

    @contextmanager
    def place(self) -> Iterator[None]:
        """Taken before the body is read, so that the places also bound the memory that bodies take."""
        if not self._free:
            raise RefusalError("busy", tr("Too many requests are waiting. Try again in a moment."))
        self._free -= 1
        try:
            yield
        finally:
            self._free += 1

    async def perform(self, job: Job) -> Reply:
        return await asyncio.wrap_future(self._threads.submit(self._perform, job))


class Lanes:
    def __init__(self, processes: int) -> None:
        self.computers = Computers()
        self.short = Lane(self.computers.perform, processes, LIMITS.waiting_short)
        self.long = Lane(self.computers.perform, processes, LIMITS.waiting_long)
        self.store = Lane(Job.perform, _STORE_THREADS, LIMITS.waiting_store)
