"""Every sentence of the source has one Polish twin, and no other sentence does."""

import ast
import json
from collections import Counter
from pathlib import Path
from string import Formatter

ROOT = Path(__file__).parents[1]
MARKERS = ("tr", "later", "option", "optional")
PAIRS = [
    pair
    for path in (ROOT / "core" / "locales").rglob("*.json")
    for pair in json.loads(path.read_bytes(), object_pairs_hook=list)
]


def sentences():
    for path in (path for package in ROOT.glob("*/__init__.py") for path in package.parent.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS:
                for text in node.args:
                    assert not isinstance(text, ast.JoinedStr | ast.IfExp), f"{path}:{node.lineno}"
                    if isinstance(text, ast.Constant):
                        yield text.value


def fields(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_polish_is_complete():
    translated, used = dict(PAIRS), set(sentences())
    assert sorted(used - translated.keys()) == [], "missing"
    assert sorted(translated.keys() - used) == [], "unused"
    assert [key for key, text in translated.items() if fields(key) != fields(text)] == []


def test_one_english_sentence_has_one_polish_twin():
    """A second wording would silently replace the first."""
    assert [key for key, count in Counter(key for key, _ in PAIRS).items() if count > 1] == []
