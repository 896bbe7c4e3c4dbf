"""The manual is true: each page's examples run, in order, in an empty folder, and print what it quotes.

A `sh` block's `zetaflow` lines and a `python` block are run. A block that is opened with a file's name after
its language is saved as that file. Each line of an `output` block is printed by the `sh` block before it.
"""

import json
import re
import runpy
import shlex
from pathlib import Path

import pytest
from support.browser import app, chrome, server  # noqa: F401

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
TUTORIALS = sorted((DOCS / "tutorials").glob("*.md"))
RUN_FOR_EVER = ("ui", "serve")
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.M | re.S)
LARGEST_PICTURE_BYTES = 110_000


def name(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def commands(block):
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
    return [words[1:] for words in lines if words[:1] == ["zetaflow"] and words[1] not in RUN_FOR_EVER]


def has_examples(page):
    return any(kind == "python" or (kind == "sh" and commands(block)) for kind, _, block in blocks(page))


def spaced(text):
    return f" {' '.join(text.split())} "


def links(page):
    """Each as the file that it leads to, and the heading in it."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.usefixtures("own_store")
@pytest.mark.parametrize("page", [page for page in PAGES if has_examples(page)], ids=name)
def test_examples_run_and_print_what_is_quoted(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, printed = {}, ""
    for kind, file_name, block in blocks(page):
        if file_name:
            Path(file_name).write_text(block, "utf-8")
        elif kind == "python":
            exec(block, names)
        elif kind == "sh":
            printed = ""
            for command in commands(block):
                finished = cli(*command)
                assert finished.code == 0, f"zetaflow {shlex.join(command)}\n{finished.err}"
                printed += finished.out
        elif kind == "output":
            quoted = filter(None, block.splitlines())
            assert [line for line in quoted if spaced(line) not in spaced(printed)] == [], printed


@pytest.mark.parametrize("page", TUTORIALS, ids=name)
def test_a_tutorial_s_sentences_quote_only_figures_that_were_typed_or_printed(page):
    number = r"\d+(?:[.,]\d+)*"
    sentences = re.sub("`.*?`", "", prose(page))
    figures = re.findall(rf"\d+\.\d+|{number}(?=\s(?:PLN|W|kWh|hours)\b)", sentences)
    checked = re.findall(number, "".join(block for _, _, block in blocks(page)))
    assert set(figures) - set(checked) == set()


@pytest.mark.parametrize("page", TUTORIALS, ids=name)
def test_what_a_tutorial_prints_in_bold_is_a_label_of_the_app(page):
    labels = {*json.loads((ROOT / "core" / "locales" / "pl.json").read_text("utf-8")), "PL"}
    bold = {
        " ".join(words.split()).removesuffix(".") for words in re.findall(r"\*\*(.+?)\*\*", prose(page), re.S)
    }
    assert bold and bold - labels == set()


class Onlooker:
    """Stands in for the camera of docs/pictures.py, and reads what it is shown."""

    def __init__(self, tab):
        self.tab, self.pictures, self.text = tab, set(), ""

    def screen(self, picture, parts, hidden=""):
        assert self.tab.page.locator(parts).count()
        self.pictures.add(picture)
        self.text += self.tab.text

    def first_page(self, picture, pdf):
        assert pdf.startswith(b"%PDF")
        self.pictures.add(picture)


@pytest.mark.browser
@pytest.mark.parametrize("page", TUTORIALS, ids=name)
def test_a_tutorial_can_be_followed_in_the_app(page, app):  # noqa: F811
    script, seen = runpy.run_path(DOCS / "pictures.py"), Onlooker(app)
    app.page.set_viewport_size(script["WINDOW"])
    script["TUTORIALS"][page.stem](app, seen)
    assert seen.pictures == {path.stem for path, _ in links(page) if path.suffix == ".png"}
    in_the_app = spaced(prose(page).partition("## The same from the command line")[0])
    quoted = re.findall(r"[\d.]+ ± [\d.]+|[\d.]+(?= PLN| years)", in_the_app)
    assert [figure for figure in quoted if figure not in spaced(seen.text + app.text)] == []


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    assert [path for path, _ in links(page) if not path.exists()] == []
    assert [(path.name, at) for path, at in links(page) if at and at not in anchors(path)] == []


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert set(others) - {path for path, _ in links(readme)} == set()


def test_every_picture_is_shown_and_small():
    pictures = set((DOCS / "images").iterdir())
    assert pictures - {path for page in PAGES for path, _ in links(page)} == set()
    assert [path.name for path in pictures if path.stat().st_size > LARGEST_PICTURE_BYTES] == []
