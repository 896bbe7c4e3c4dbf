"""Text, answers, tables and problems on a page.

Anything here may hold a user's words, so all is written as escaped HTML and never as Markdown. Where
Streamlit takes only Markdown (labels, help), pass the text through `plain`.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st

from ...core import NoSolutionError, Problem, ZetaflowError, tr
from ...core.presentation import Formula, Headline, Table, entry_text
from ...core.problems import by_level

Tone = Literal["info", "success", "warning", "error"]

_MOST_ROWS = 1000
_MOST_PROBLEMS = 100
_LEAST_ZOOM, _GREATEST_ZOOM = 0.75, 1.3
_ABOVE_PICTURE_PX = 305
_LONGEST_UNBROKEN = 24
# Links, emoji and arrows are looked for after the escapes are read, so an unseen joiner has to break them.
_PATTERN_START = re.compile(r"(:(?=\S)|@|www|<(?=-)|-(?=[->])|[<>~](?==))", re.IGNORECASE)
_UNIT = re.compile(r" \\\[([^\[\]]*)\\\]$")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def plain(text: str) -> str:
    """Markdown that shows exactly this text, on one line."""
    broken = _PATTERN_START.sub("\\1\N{WORD JOINER}", " ".join(text.split()))
    # Screen readers get the Markdown as it stands, and a last pair of brackets cannot start a link.
    return _UNIT.sub(r" [\1]", _PUNCTUATION.sub(r"\\\g<0>", broken))


def title(text: str, lead: str = "") -> None:
    st.html(f'<div class="zf-title"><h1>{escape(text)}</h1><p>{escape(lead)}</p></div>', width="stretch")


def heading(text: str, hint: str = "") -> None:
    st.html(f'<h2 class="zf-heading">{escape(text)} <small>{escape(hint)}</small></h2>', width="content")


def paragraph(text: str) -> None:
    st.html(f'<p class="zf-text">{escape(text)}</p>')


def caption(*lines: str) -> None:
    if any(lines):
        st.html("".join(f'<p class="zf-caption">{escape(line)}</p>' for line in lines if line))


def notice(text: str, tone: Tone = "info") -> None:
    role = "alert" if tone == "error" else "status"
    st.html(f'<div class="zf-notice zf-{tone}" role="{role}">{escape(text)}</div>')


def headlines(answers: Sequence[Headline], remarks: Sequence[str] = ()) -> None:
    """The answer, as a row of cards. Each remark stands under its headline."""
    cards = []
    for answer, remark in zip(answers, [*remarks, *[""] * len(answers)], strict=False):
        value = str(answer.value)
        size = "zf-long" * (len(value) > _LONGEST_UNBROKEN - 4)
        cards.append(
            f'<div class="zf-card"><dt>{escape(answer.label)}</dt><dd class="{size}">'
            f"<b>{escape(value)}</b> {escape(answer.unit)}<small>{escape(remark)}</small></dd></div>"
        )
    if cards:
        st.html(f'<dl class="zf-cards">{"".join(cards)}</dl>')


def figures(pairs: Sequence[tuple[str, str]]) -> None:
    """A few labelled values, smaller than headlines."""
    items = "".join(f"<div><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>" for label, value in pairs)
    st.html(f'<dl class="zf-figures">{items}</dl>')


def table(shown: Table, *, titled: bool = True, marked: Sequence[int] = ()) -> None:
    """`marked` rows are highlighted."""
    words = shown.word_columns()

    def cells(tag: str, texts: Sequence[str]) -> str:
        return "".join(_cell(tag, text, is_words=at in words) for at, text in enumerate(texts))

    body = "".join(
        f'<tr class="{"zf-marked" * (at in marked)}">{cells("td", [entry_text(entry) for entry in row])}</tr>'
        for at, row in enumerate(shown.rows[:_MOST_ROWS])
    )
    notes = [shown.note]
    if len(shown.rows) > _MOST_ROWS:
        notes.append(tr("The first {shown} of {count} rows.", shown=_MOST_ROWS, count=len(shown.rows)))
    st.html(
        (f'<h2 class="zf-heading">{escape(shown.title)}</h2>' if titled and shown.title else "")
        + f'<div class="zf-table" tabindex="0"><table aria-label="{escape(shown.title)}">'
        + f"<thead><tr>{cells('th', shown.headers)}</tr></thead><tbody>{body}</tbody></table></div>"
        + "".join(f'<p class="zf-caption">{escape(note)}</p>' for note in notes if note)
    )


def _cell(tag: str, text: str, *, is_words: bool) -> str:
    is_short = len(text) <= (_LONGEST_UNBROKEN if tag == "td" else _LONGEST_UNBROKEN // 2)
    classes = ("zf-words" if is_words else "zf-number") + " zf-short" * is_short
    return f'<{tag} class="{classes}">{escape(text)}</{tag}>'


def picture_style(svg: str) -> str:
    """It shrinks to fit the window while it stays legible, and then scrolls."""
    width, height = (
        float(re.findall(f'<svg[^>]* {side}="([0-9.]+)', svg)[0]) for side in ("width", "height")
    )
    in_sight = f"calc((100vh - {_ABOVE_PICTURE_PX}px) * {width / max(height, 1):.3f})"
    return f"min-width:{_LEAST_ZOOM * width:.0f}px;max-width:min({_GREATEST_ZOOM * width:.0f}px, {in_sight})"


def formula(shown: Formula) -> None:
    symbols = "; ".join(
        f"<i>{escape(s.symbol)}</i> – {escape(s.meaning)}" + (f" [{escape(s.unit)}]" if s.unit else "")
        for s in shown.symbols
    )
    st.html(
        f'<div class="zf-formula"><b>{escape(shown.title)}</b><div>{escape(shown.expression)}</div>'
        f'<p class="zf-text">{escape(shown.example)}</p><p class="zf-caption">{symbols}</p></div>'
    )


def warnings(problems: Sequence[Problem], *, folded: bool = False) -> None:
    """A few stand open. Many, or `folded` ones, show their number and the first, and open on a click.

    Notes stand apart, and are always folded.
    """
    urgent, notes = by_level(problems)
    markup = _folder(urgent, tr("Warnings: {count}", count=len(urgent)), "warning", folded=folded)
    if markup := markup + _folder(notes, tr("Notes: {count}", count=len(notes)), "info", folded=True):
        st.html(f'<div class="zf-folders">{markup}</div>')


def _folder(problems: Sequence[Problem], summary: str, tone: Tone, *, folded: bool) -> str:
    if not problems:
        return ""
    first = problems[0].message + (f" · {problems[0].where}" if problems[0].where else "")
    is_open = "open" if len(problems) <= 2 and not folded else ""
    return (
        f'<details class="zf-notice zf-{tone}" {is_open}><summary><b>{escape(summary)}</b> '
        f"<span>{escape(first)}</span></summary>{_listed(problems, numbered=tone == 'warning')}</details>"
    )


def errors(error: ZetaflowError) -> None:
    lead = tr("There is no solution") if isinstance(error, NoSolutionError) else tr("This needs mending")
    st.html(
        f'<div class="zf-notice zf-error" role="alert"><b>{escape(lead)}</b>{_listed(error.problems)}</div>'
    )


@contextmanager
def reported() -> Iterator[None]:
    """Show a ZetaflowError of the block in its place, and carry on below the block."""
    try:
        yield
    except ZetaflowError as error:
        errors(error)


def _listed(problems: Sequence[Problem], *, numbered: bool = False) -> str:
    """The numbers are those of the marks on the drawing."""
    items = [
        (f"<b>{escape(problem.where)}:</b> " if problem.where else "") + escape(problem.message)
        for problem in problems[:_MOST_PROBLEMS]
    ]
    if len(problems) > _MOST_PROBLEMS:
        items.append(escape(tr("Not shown: {count} more.", count=len(problems) - _MOST_PROBLEMS)))
    tag = "ol" if numbered else "ul"
    return f"<{tag}>{''.join(f'<li>{item}</li>' for item in items)}</{tag}>"
