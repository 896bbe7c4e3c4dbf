"""The manual's examples run: each page's `zetaflow` lines and Python blocks, in order, in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
RUN_FOR_EVER = ("ui", "serve")


def examples(page):
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "python":
            yield language, block
        elif language == "sh":
            commands = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
            yield from (
                (language, w[1:]) for w in commands if w[:1] == ["zetaflow"] and w[1] not in RUN_FOR_EVER
            )


@pytest.mark.usefixtures("own_store")
@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, example in examples(page):
        if language == "python":
            exec(example, names)
        else:
            finished = cli(*example)
            assert finished.code == 0, f"zetaflow {shlex.join(example)}\n{finished.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
