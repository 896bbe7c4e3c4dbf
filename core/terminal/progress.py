"""A line on the terminal that shows that long work goes on. Elsewhere, naming a stage does nothing."""

import shutil
import sys
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TextIO, TypeVar, cast

Step = TypeVar("Step")

QUIET_S = 2.0
_REDRAW_S = 0.25


@dataclass
class Stage:
    label: str
    total: int = 0
    done: int = 0

    def __str__(self) -> str:
        return f"{self.label} {self.done}/{self.total}" if self.total else self.label


_stages: ContextVar[list[Stage] | None] = ContextVar("stages", default=None)


@contextmanager
def stage(label: str, total: int = 0) -> Iterator[Stage]:
    """Name the work of a block, in translated words. With a `total`, raise the stage's `done` as it goes."""
    stages, own = _stages.get() or [], Stage(label, total)
    stages.append(own)
    try:
        yield own
    finally:
        stages[:] = [other for other in stages if other is not own]


def counted(steps: Collection[Step], label: str) -> Iterator[Step]:
    """The steps, as a stage that counts them."""
    with stage(label, len(steps)) as own:
        for step in steps:
            yield step
            own.done += 1


@contextmanager
def progress_shown(label: str) -> Iterator[None]:
    """On a terminal, show the stages and the time whenever the block has printed nothing for a while."""
    if not sys.stderr.isatty():
        yield
        return
    line = _Line(sys.stderr, [Stage(label)])
    token = _stages.set(line.stages)
    drawing = threading.Thread(target=line.keep_drawn, daemon=True)
    drawing.start()
    try:
        with redirect_stdout(line.before(sys.stdout)), redirect_stderr(line.before(sys.stderr)):
            yield
    finally:
        line.finished.set()
        drawing.join()
        line.show("")
        _stages.reset(token)


class _Line:
    def __init__(self, terminal: TextIO, stages: list[Stage]) -> None:
        self.stages = stages
        self.finished = threading.Event()
        self._terminal = terminal
        self._turn = threading.RLock()
        self._started = self._quiet_since = time.monotonic()
        self._width = 0

    def keep_drawn(self) -> None:
        while not self.finished.wait(_REDRAW_S):
            with self._turn:
                if (now := time.monotonic()) - self._quiet_since >= QUIET_S:
                    names = ": ".join(map(str, self.stages[1:] or self.stages))
                    self.show(f"{names}… {now - self._started:.0f} s")

    def show(self, text: str) -> None:
        """By carriage returns and spaces alone, which every terminal knows."""
        text = "".join(filter(str.isprintable, text))[: shutil.get_terminal_size().columns - 1]
        if text or self._width:
            with suppress(OSError):
                self._terminal.write(f"\r{text.ljust(self._width)}\r")
                self._terminal.flush()
        self._width = len(text)

    def before(self, stream: TextIO) -> TextIO:
        return cast(TextIO, _Clearing(stream, self))

    def write(self, stream: TextIO, text: str) -> int:
        with self._turn:
            self.show("")
            count = stream.write(text)
            if text:  # an unfinished line, such as a question, is never drawn over
                self._quiet_since = time.monotonic() if text[-1] == "\n" else float("inf")
            return count


@dataclass(eq=False)
class _Clearing:
    """A stream that wipes the line before it writes."""

    stream: TextIO
    line: _Line

    def write(self, text: str) -> int:
        return self.line.write(self.stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)
