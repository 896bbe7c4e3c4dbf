"""Suggested commands, quoted so that they can be pasted into the user's shell."""

import os
import re
import shlex
import sys
from collections.abc import Iterable
from typing import Literal

Shell = Literal["posix", "cmd", "powershell"]

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\+=-]+")


def users_shell() -> Shell:
    if sys.platform != "win32" or "MSYSTEM" in os.environ:  # Git Bash sets it
        return "posix"
    return "cmd" if "PROMPT" in os.environ else "powershell"  # only cmd.exe sets it


def shell_word(word: object, shell: Shell | None = None) -> str:
    """One argument, quoted only where it must be.

    >>> print(shell_word("flow=dm3/min"), shell_word("my run.csv", "posix"), shell_word("my run.csv", "cmd"))
    flow=dm3/min 'my run.csv' "my run.csv"
    """
    text, shell = str(word), shell or users_shell()
    if shell == "posix":
        return shlex.quote(text)
    if _PLAIN_ON_WINDOWS.fullmatch(text):
        return text
    if shell == "powershell" and re.search(r'[$`"„“”]', text):
        return "'" + re.sub("(['‘’])", r"\1\1", text) + "'"
    # Double quotes serve both shells of Windows. Inside them cmd.exe still expands %NAME%.
    pieces = text.split("%") if shell == "cmd" and text.count("%") > 1 else [text]
    return "^%".join(map(_in_double_quotes, pieces))


def shell_line(words: Iterable[object], shell: Shell | None = None) -> str:
    """A command, or some of its flags, as one line."""
    return " ".join(shell_word(word, shell) for word in words)


def _in_double_quotes(text: str) -> str:
    """Backslashes are doubled before a quotation mark, as Windows programs read their arguments."""
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
