"""Starting the app. Every setting is given here, so it needs no configuration file."""

import os
import socket
import threading
import time
import webbrowser
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from ..catalogue import open_catalogue
from ..core import current_language, tr
from ..core.access import Access, check_can_listen, url_of
from ..report.style import BLUE, INK
from .gate import Gate

_SETTINGS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    # One run at a time, so that two runs never edit one draft at once.
    "runner.fastReruns": False,
    # A full collection after each run would take half as long as the run.
    "runner.postScriptGC": False,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.maxUploadSize": 32,
    "server.showEmailPrompt": False,
    "theme.base": "light",
    "theme.baseFontSize": 15,
    "theme.baseRadius": "6px",
    "theme.borderColor": "#d9dfe5",
    "theme.primaryColor": BLUE,
    "theme.secondaryBackgroundColor": "#f3f6f9",
    "theme.showWidgetBorder": True,
    "theme.textColor": INK,
}


def serve(host: str, port: int, access: Access, *, open_browser: bool) -> None:
    """Run until interrupted."""
    check_can_listen(host, port)
    open_catalogue()
    os.environ["ZETAFLOW_LANG"] = current_language()
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    threading.Thread(target=_announce, args=(reachable, port, open_browser), daemon=True).start()
    app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(Gate, access=access)])
    print(tr("Zetaflow is at {address}. Stop it with Ctrl+C.", address=url_of(reachable, port)), flush=True)
    with suppress(KeyboardInterrupt):
        app.run(config={**_SETTINGS, "server.address": host, "server.port": port})


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Once the server answers, open the browser, and load the libraries while that starts."""
    while True:
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            break
        time.sleep(0.1)
    if open_browser:
        webbrowser.open(url_of(host, port))
    import_module(".shell", __package__)
