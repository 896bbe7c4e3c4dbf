"""Widgets whose value lives in the draft. `key` is the draft's key; labels and options are plain text."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NoReturn, TypeVar

import streamlit as st

from ...core import Language, current_language, local_decimal, tr, use_language
from ...core.number_parsing import Notation, NumberError, parse_number
from ...core.quantities.typed import MAYBE_THOUSANDS
from ...network.model import AUTO
from ...report.views.wording import LEFT_OPEN
from ..state import draft
from .display import plain

Option = TypeVar("Option")
Width = int | Literal["stretch"]
Visibility = Literal["visible", "collapsed"]

_GUESS = "≈"
_GUESSED = re.compile(rf"{_GUESS} \d+(\.\d+)?")


def number_text(value: object) -> str:
    """A number as the user would type it."""
    if isinstance(value, int | float):
        return local_decimal(f"{value:.12g}")
    return "" if value is None else local_decimal(str(value)) if is_guess(value) else str(value)


def figure_text(value: object) -> str:
    """What a field for a number shows, where that may be left to the design."""
    return tr(LEFT_OPEN) if value == AUTO else number_text(value)


def guess(value: object) -> object:
    """A number marked as a guess. Typing another over it removes the mark."""
    return f"{_GUESS} {value:.12g}" if isinstance(value, int | float) else value


def is_guess(value: object) -> bool:
    return isinstance(value, str) and bool(_GUESSED.fullmatch(value))


def plain_number(value: object) -> float | None:
    """Without the mark of a guess; None for what is no number."""
    if isinstance(value, int | float):
        return value
    return float(str(value).removeprefix(_GUESS)) if is_guess(value) else None


def typed_number(typed: object) -> float | str | None:
    """None for a blank. What is no number stays as typed, for the library to refuse by name."""
    if isinstance(typed, int | float):
        return typed
    if not (words := str(typed or "").strip()):
        return None
    if words.casefold() in (AUTO, tr(LEFT_OPEN)):
        return AUTO
    if words.startswith((_GUESS, "~")) and isinstance(
        number := typed_number(words.lstrip(_GUESS + "~")), float
    ):
        return str(guess(number))
    if MAYBE_THOUSANDS.fullmatch(words) and "." in words:
        return words  # only its key can tell whether 1.200 is in doubt
    try:
        return parse_number(words, Notation(".," if current_language() == "pl" else "."))
    except NumberError:
        return words


def number(
    label: str,
    key: str,
    default: float | None = None,
    *,
    help: str = "",
    blank: str = "",
    width: Width = "stretch",
) -> float | str | None:
    """A number with a decimal point or comma. `blank` says what an empty field stands for."""
    # Not read again here: "1,250", refused in English, must not turn into 1.25 with the language.
    value: float | str | None = draft.get(key, default)
    binding = bound(key, number_text(value), typed_number)
    st.text_input(plain(label), help=plain(help) or None, placeholder=blank, width=width, **binding)
    return value


def text(
    label: str, key: str, default: str = "", *, help: str = "", blank: str = "", width: Width = "stretch"
) -> str:
    value = str(draft.get(key, default) or "")
    st.text_input(plain(label), help=plain(help) or None, placeholder=blank, width=width, **bound(key, value))
    return value


def long_text(label: str, key: str, default: str = "", *, blank: str = "", height: int = 160) -> str:
    value = str(draft.get(key, default) or "")
    st.text_area(plain(label), placeholder=blank, height=height, **bound(key, value))
    return value


def flag(label: str, key: str, default: bool = False, *, help: str = "") -> bool:
    value = bool(draft.get(key, default))
    st.checkbox(plain(label), help=plain(help) or None, **bound(key, value))
    return value


def choice(
    label: str,
    key: str,
    options: Mapping[Option, str],
    default: Option | None = None,
    *,
    help: str = "",
    width: Width = "stretch",
) -> Option:
    """A pick-list of {value: name}. The default is the first."""
    value, names = chosen(key, options, default), distinct(options)
    st.selectbox(
        plain(label),
        list(names.values()),
        help=plain(help) or None,
        width=width,
        **bound(key, names[value], {name: option for option, name in names.items()}.get),
    )
    return value


def choices(
    label: str, key: str, options: Mapping[Option, str], default: Sequence[Option] = (), *, blank: str = " "
) -> list[Option]:
    names = distinct(options)
    values = [value for value in draft.get(key, default) if value in options]
    binding = bound(key, [names[v] for v in values], lambda picked: [v for v in names if names[v] in picked])
    st.multiselect(plain(label), list(names.values()), placeholder=blank, select_all=False, **binding)
    return values


def switch(
    label: str,
    key: str,
    options: Mapping[Option, str],
    default: Option | None = None,
    *,
    help: str = "",
    labelled: bool = True,
) -> Option:
    """A few options side by side."""
    value = chosen(key, options, default)
    st.segmented_control(
        plain(label),
        list(options),
        format_func=lambda option: plain(options[option]),
        required=True,
        help=plain(help) or None,
        label_visibility="visible" if labelled else "collapsed",
        **bound(key, value),
    )
    return value


def tabs(key: str, options: Mapping[str, str]) -> str:
    """A row of tabs; gives the open one, so that the others cost nothing. Draw its content below."""
    with st.container(key=f"tabs-{key}"):
        return switch(" / ".join(options.values()), key, options, labelled=False)


def close(popover_key: str) -> NoReturn:
    """Run the page again with this popover shut."""
    st.session_state["to-close"] = popover_key
    st.rerun()


def popover(label: str, key: str, icon: str, *, quiet: bool = False) -> Any:
    """A container that drops from a button. Fill it only if it is `.open`."""
    if st.session_state.get("to-close") == key:
        st.session_state.update({key: False, "to-close": ""})
    return st.popover(
        plain(label),
        icon=f":material/{icon}:",
        key=key,
        on_change="rerun",
        type="tertiary" if quiet else "secondary",
    )


def in_language(action: Callable[..., Any]) -> Callable[..., Any]:
    """For callbacks, which run outside the page and its language."""
    language: Language = current_language()

    def run(*arguments: Any) -> Any:
        with use_language(language):
            return action(*arguments)

    return run


def chosen(key: str, options: Mapping[Option, str], default: Option | None = None) -> Option:
    """What the choice or switch with this key stands at."""
    return next(value for value in (draft.get(key, default), default, *options) if value in list(options))


def distinct(options: Mapping[Option, str]) -> dict[Option, str]:
    """The browser knows an option by its name, so equal names get their value added."""
    first = {name: option for option, name in reversed(list(options.items()))}
    return {
        option: name if first[name] == option else f"{name} ({option})" for option, name in options.items()
    }


def bound(key: str, shown: object, read: Callable[[Any], object] = lambda value: value) -> dict[str, Any]:
    """Make the widget show the draft's value, and write its changes back."""
    return watched(key, shown, lambda value: draft.put(key, read(value)))


def watched(key: str, shown: object, write: Callable[[Any], None]) -> dict[str, Any]:
    """Make the widget show this, and hand each change to `write`."""
    name = f"{key}-{current_language()}"
    if name not in st.session_state or st.session_state[name] != shown:
        st.session_state[name] = shown
    return {"key": name, "on_change": in_language(lambda: write(st.session_state[name]))}


def menu(label: str, key: str, options: Mapping[str, str], take: Callable[[str], None], width: Width) -> None:
    """A pick-list of things to do, which is empty again once one is picked."""
    values = {name: option for option, name in distinct(options).items()}
    watch = watched(key, None, lambda name: take(values[name]) if name else None)
    st.selectbox(
        label, list(values), None, placeholder=label, label_visibility="collapsed", width=width, **watch
    )
