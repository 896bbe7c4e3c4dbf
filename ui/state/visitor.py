"""What is known of a browser before it has a draft."""

import os

from ...core import Language

BROWSER_COOKIE = "zetaflow-browser"


def first_language(browser_language: str | None) -> Language:
    """Polish if the app was started in Polish, or if the browser prefers it."""
    wishes = (os.environ.get("ZETAFLOW_LANG"), str(browser_language)[:2].lower())
    return "pl" if "pl" in wishes else "en"
