import io
import shlex
import sys
import time

import pytest

from zetaflow.core.terminal import progress
from zetaflow.core.terminal.shell import shell_line, shell_word


@pytest.mark.parametrize(
    ("word", "shell", "typed"),
    [
        (r"C:\lab\run.csv", "cmd", r"C:\lab\run.csv"),
        ("flow [L/h] = 300*sqrt(A)", "cmd", '"flow [L/h] = 300*sqrt(A)"'),
        ("R&D", "cmd", '"R&D"'),
        ("my dir\\", "cmd", '"my dir\\\\"'),
        ('1/2" valve', "cmd", '"1/2"" valve"'),
        ("%TEMP%", "cmd", '""^%"TEMP"^%""'),
        ("a,b", "powershell", '"a,b"'),
        ("Jan's $5", "powershell", "'Jan''s $5'"),
    ],
)
def test_words_on_windows(word, shell, typed):
    assert shell_word(word, shell) == typed


def test_a_posix_shell_gets_the_words_back():
    words = ["zetaflow", "lab", "Jan's run.csv", "--exclude", "Arkusz 1!B5", "$HOME", ""]
    assert shlex.split(shell_line(words, "posix")) == words


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_long_work_shows_its_stage_and_wipes_it_before_the_result(monkeypatch):
    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(progress, "QUIET_S", 0.0)
    with progress.progress_shown("Working"):
        for step in progress.counted("ab", "Variants"):
            deadline = time.monotonic() + 20
            while step == "b" and "1/2" not in terminal.getvalue() and time.monotonic() < deadline:
                time.sleep(0.02)
        sys.stdout.write("done")
    *_, wiped, last = terminal.getvalue().split("\r")
    assert "Variants 1/2… " in terminal.getvalue()
    assert (wiped.strip(), last) == ("", "done")


def test_a_pipe_gets_no_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_S", 0.0)
    with progress.progress_shown("Working"), progress.stage("Sizing"):
        time.sleep(0.3)
    assert capsys.readouterr().err == ""
