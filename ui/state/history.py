"""Undo and redo. An edit is whatever changed in the draft between two runs of the page.

Each page has a scope with steps of its own; the pages that work on the installation share one.
"""

import json
from collections import defaultdict
from dataclasses import dataclass, field

import streamlit as st

from . import draft

MOST_STEPS = 100

_MOST_CHARACTERS = 20_000_000  # in one scope's steps
# Where the user is looking, and bookkeeping: neither is an edit.
_NO_EDITS = (
    *("language", "open.", "pasted.", "set-aside", "installation.", "new.step"),
    *("project.save", "project.digest", "project.template", "project.columns.", "project.opening"),
)

Step = dict[str, str | None]  # what to put back, by key, as JSON; None for a key that was not there


@dataclass
class _History:
    settled: dict[str, str] | None = None
    scope: str = ""
    back: dict[str, list[Step]] = field(default_factory=lambda: defaultdict(list))
    forward: dict[str, list[Step]] = field(default_factory=lambda: defaultdict(list))


def record() -> None:
    """At the start of a run: what the user has changed becomes a step of the page that they were on."""
    history, now = _history(), _snapshot()
    before = now if history.settled is None else history.settled
    if step := {key: before.get(key) for key in now.keys() | before if now.get(key) != before.get(key)}:
        steps = history.back[history.scope]
        steps.append(step)
        history.forward[history.scope].clear()
        while len(steps) > MOST_STEPS or (len(steps) > 1 and _size(steps) > _MOST_CHARACTERS):
            del steps[0]
    history.settled = now


def settle(scope: str) -> None:
    """At the end of a run: what the page filled in by itself is no step."""
    _history().settled, _history().scope = _snapshot(), scope


def restart(scope: str) -> None:
    """Something else is open now under the keys that start with this scope's name."""
    history, prefix = _history(), f"{scope}."
    history.back[scope].clear()
    history.forward[scope].clear()
    if history.settled is not None:
        others = {key: text for key, text in history.settled.items() if not key.startswith(prefix)}
        history.settled = others | _snapshot(prefix)


def can_undo(scope: str) -> bool:
    return bool(_history().back[scope])


def can_redo(scope: str) -> bool:
    return bool(_history().forward[scope])


def undo(scope: str) -> None:
    _move(_history().back[scope], _history().forward[scope])


def redo(scope: str) -> None:
    _move(_history().forward[scope], _history().back[scope])


def _move(source: list[Step], target: list[Step]) -> None:
    if not source:
        return
    step, now = source.pop(), _snapshot()
    target.append({key: now.get(key) for key in step})
    for key, text in step.items():
        if text is None:
            draft.remove(key)
        else:
            draft.put(key, json.loads(text))
    _history().settled = _snapshot()


def _snapshot(prefix: str = "") -> dict[str, str]:
    return {
        key: json.dumps(value)
        for key, value in draft.under(prefix).items()
        if not key.startswith(_NO_EDITS) and ".tab" not in key
    }


def _size(steps: list[Step]) -> int:
    return sum(len(text or "") for step in steps for text in step.values())


def _history() -> _History:
    history: _History = st.session_state.setdefault("history", _History())
    return history
