"""A page of the app without a browser."""

import html
import re
from unittest.mock import patch

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest


def _script(path):
    from zetaflow.ui import shell

    shell.run(path)


def open_page(path, query=(), **draft):
    """The page in its shell, as an AppTest that has run. A widget's key is its draft key + '-en'."""
    page = AppTest.from_function(_script, args=(path,), default_timeout=120)
    page.query_params.update(query)
    # Each new AppTest would first search every installed package for plug-ins, which takes half a second.
    with patch.object(BidiComponentManager, "discover_and_register_components"):
        page.run()
    if draft:
        page.session_state["tab"].values.update(draft)
        page.run()
    return page


def draft_of(page):
    return page.session_state["tab"].values


def press(page, label):
    next(button for button in page.button if button.label.replace("\\", "") == label).click().run()


def text_of(page):
    """What `ui.display` wrote, without its tags. Fails if the page did."""
    markup = " ".join(element.proto.body for element in page.get("html"))
    markup = re.sub(r"<(style|script)>.*?</\1>", "", markup, flags=re.DOTALL)
    assert not page.exception and "zf-failure" not in markup
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())
