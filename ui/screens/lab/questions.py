"""What the sheet leaves open, as a question with choices. The answers stay with that sheet."""

import json
from collections.abc import Sequence
from typing import Any

import streamlit as st

from ....core import Problem, ZetaflowError, tr
from ....lab.questions import BLANK, Choice, Question, merged
from ...state import draft
from ...widgets import display, fields
from ...widgets.forms import without_flags
from .bench import Bench


def answers(bench: Bench) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for answer in draft.get(f"{bench.sheet_key}.answers", ()):
        options = merged(options, answer["options"])
    return options


def show_answers(bench: Bench) -> None:
    key = f"{bench.sheet_key}.answers"
    if given := draft.get(key):
        left, right = st.columns([5, 1], gap="xsmall", vertical_alignment="center")
        with left:
            display.notice(tr("Your answers: {answers}.", answers="; ".join(one["label"] for one in given)))
        right.button(
            tr("Ask again"), key="lab-ask-again", on_click=draft.put, args=(key, []), width="stretch"
        )


def explain(bench: Bench, error: ZetaflowError) -> None:
    """A missing dimension is typed on the left, and is no question."""
    asked = [p for p in error.problems if isinstance(p, Question) and p.code != "missing" and p.choices]
    ask(bench, asked[:1], "warning")
    if rest := [problem for problem in error.problems if problem not in asked[:1]]:
        bench.explain(type(error)(*rest))


def ask(bench: Bench, questions: Sequence[Question], tone: display.Tone) -> None:
    for number, question in enumerate(questions):
        with st.container(border=True):
            display.notice(str(_in_words(bench, question)), tone)
            choices = [one for one in question.choices if "rig" not in one.options]
            with st.container(horizontal=True, gap="xsmall"):
                for at, one in enumerate(choices):
                    if one.is_complete:
                        _button(bench, one.label, one, f"lab-choice-{number}-{at}")
            for at, one in enumerate(choices):
                if not one.is_complete:
                    _fill_in(bench, one, f"{number}-{at}")


def _in_words(bench: Bench, question: Question) -> Problem:
    """The buttons take the place of the sentences that advise a flag."""
    flags = {word for one in question.choices for word in one.flags.split() if word.startswith("--")}
    hints = dict.fromkeys({*flags, "--column", "--unit", "--formula"}, "")
    asked, mark, advice = question.message.rpartition("? ")
    rest = without_flags(question.plain().model_copy(update={"message": advice}), hints)
    return bench.reworded([rest.model_copy(update={"message": f"{asked}{mark}{rest.message}".strip()})])[0]


def _fill_in(bench: Bench, one: Choice, key: str) -> None:
    blanks = {
        name: value for name, value in one.options.items() if BLANK in json.dumps(value, ensure_ascii=False)
    }
    filled = {}
    display.caption(one.label)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for name, value in blanks.items():
            own_key = f"{bench.sheet_key}.blank.{key}.{name}"
            if isinstance(value, list):
                hint = tr("Columns go by letter, as in 300*sqrt(A).")
                typed = fields.text(str(value[0]), own_key, blank=hint, width=360).strip()
                filled[name] = [str(formula).replace(BLANK, typed) for formula in value] if typed else ""
            else:
                filled[name] = fields.text(bench.form().label(name), own_key, width=240).strip()
        shown = "; ".join("; ".join(value) if isinstance(value, list) else value for value in filled.values())
        answer = Choice(label=f"{one.label}: {shown}", options=one.options | filled)
        _button(bench, tr("Use this"), answer, f"lab-choice-{key}", disabled=not all(filled.values()))


def _button(bench: Bench, label: str, answer: Choice, key: str, *, disabled: bool = False) -> None:
    st.button(display.plain(label), key=key, on_click=_take, args=(bench, answer), disabled=disabled)


def _take(bench: Bench, answer: Choice) -> None:
    key = f"{bench.sheet_key}.answers"
    draft.put(key, [*draft.get(key, ()), answer.model_dump()])
