"""How long the app takes from an edit of the house to its result on the screen, in Chromium.

python benchmarks/app_latency.py
"""

import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.browser import App, new_context, running_app, running_chrome

EDITS = 15

# Timed in the page, from the key that ends the edit to the first frame that holds the new total load.
WATCH = """([event, total]) => {
    window.shown = new Promise(resolve => document.addEventListener(event, () => {
        const start = performance.now();
        const watcher = new MutationObserver(() => {
            if (!document.querySelector('.zf-cards')?.textContent.includes(`load of ${total} W`)) return;
            watcher.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - start));
        });
        watcher.observe(document.body, {childList: true, subtree: true});
    }, {once: true, capture: true}));
}"""


def enter(app: App, load: str) -> None:
    app.field("Load [W]").fill(load)
    with app.rerun():
        app.field("Load [W]").press("Enter")


def time_edits(app: App, title: str, event: str, first_w: int, edit: Callable[[str], None]) -> None:
    times_s = []
    for extra_w in range(first_w + 10, first_w + 10 * EDITS + 1, 10):
        app.page.evaluate(WATCH, [event, 6050 + extra_w])
        edit(str(900 + extra_w))
        times_s.append(app.page.evaluate("window.shown") / 1000)
    print(f"{title}, {EDITS} edits: median {statistics.median(times_s):.2f} s, slowest {max(times_s):.2f} s")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder)) as server,
        running_chrome() as chrome,
    ):
        app = App(new_context(chrome).new_page(), server.url).open("installation")
        with app.rerun():
            app.drawn("section", "kitchen").click(force=True)
        time_edits(app, "Beside the drawing", "keydown", 0, lambda load: enter(app, load))
        app.click("Rooms and sections")
        time_edits(app, "In the table", "paste", 5, lambda load: app.paste("project.rows.rooms", 0, 2, load))


if __name__ == "__main__":
    main()
