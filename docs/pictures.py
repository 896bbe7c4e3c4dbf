"""Makes the manual's pictures, by following each tutorial in the app. Run it with `make pictures`.

It needs Chromium and pdftoppm. Name tutorials to make only theirs: `python docs/pictures.py pump-cost`.
"""

import argparse
import io
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops, ImageOps

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests"))

from support.browser import App, new_context, running_app, running_chrome  # noqa: E402

WINDOW = {"width": 1366, "height": 1500}  # tall, so that no picture needs scrolling
MARGIN_PX, PDF_DPI, PDF_HEIGHT_PX = 12, 100, 1050  # the height leaves out the page's foot
TITLE, CHARTS = ".zf-title", "[data-testid=stVegaLiteChart]"
ROOMS = [
    ("Living room", "28", "Ground floor"),
    ("Kitchen", "12", "Ground floor"),
    ("Bedroom", "18", "First floor"),
    ("Study", "14", "First floor"),
    ("Bathroom", "8", "First floor"),
]


@dataclass
class Camera:
    app: App
    folder: Path

    def screen(self, name, parts, hidden=""):
        """The strip of the window that holds all of `parts`, without `hidden`. Both are CSS selectors."""
        page = self.app.page
        page.mouse.move(0, 0)
        # Charts and tables are drawn by the browser after the page has run, and give no sign when done.
        page.wait_for_timeout(2000)
        boxes = [part.bounding_box() for part in page.locator(parts).filter(visible=True).all()]
        top, bottom = min(box["y"] for box in boxes), max(box["y"] + box["height"] for box in boxes)
        clip = {"x": 0, "y": max(top - 3, 0), "width": WINDOW["width"], "height": bottom - top + 6}
        style = hidden and f"{hidden} {{ opacity: 0 }}"
        self._save(name, page.screenshot(clip=clip, caret="hide", style=style))

    def first_page(self, name, pdf):
        command = ["pdftoppm", "-png", "-r", str(PDF_DPI), "-H", str(PDF_HEIGHT_PX), "-singlefile", "-"]
        self._save(name, subprocess.run(command, input=pdf, capture_output=True, check=True).stdout)

    def _save(self, name, png):
        picture = Image.open(io.BytesIO(png)).convert("RGB")
        paper = picture.getpixel((0, picture.height - 1))
        filled = ImageChops.difference(picture, Image.new("RGB", picture.size, paper)).getbbox()
        framed = ImageOps.expand(ImageOps.expand(picture.crop(filled), MARGIN_PX, paper), 1, "lightgrey")
        path = self.folder / f"{name}.png"
        # Coverage keeps the colour of a small marker, and k-means that of a large pale field.
        framed.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
        print(f"{path.name}: {framed.width} × {framed.height}, {path.stat().st_size // 1000} kB")


def design(app, camera):
    app.open().click("Design a system")
    app.fill("Name of the installation", "Garden Street")
    app.fill("Year built", "2010")
    app.click("Next")
    for at, (name, area, storey) in enumerate(ROOMS):
        app.fill(app.page.get_by_label("Name of the room", exact=True).nth(at), name)
        app.fill(app.page.get_by_label("Area [m²]", exact=True).nth(at), area)
        if at and storey != ROOMS[at - 1][2]:
            app.pick(app.page.locator("input[aria-label*=Storey]").nth(at), storey)
    camera.screen("design-rooms", ".st-key-steps")
    app.click("Next")
    app.click("Design it")
    assert app.headline("Balance") == "Balanced"
    camera.screen("app", ".st-key-bar, .zf-drawing")
    with app.rerun():
        app.drawn("section", "Kitchen").click(force=True)
    app.fill("Length [m]", "9")
    camera.screen("design-editing", ".zf-drawing, .st-key-inspector", hidden=".st-key-fresh-settings")
    app.click("Hand over")
    camera.first_page("design-sheet", app.download("For the installer (PDF)"))


def measured_zeta(app, camera):
    app.open().click("Reduce a lab sheet")
    camera.screen("zeta-results", ".st-key-page-laboratory")
    app.click("Charts")
    camera.screen("zeta-charts", f"{TITLE}, {CHARTS}")
    app.click("Comparison")
    camera.screen("zeta-comparison", f"{TITLE}, .zf-table tbody tr:nth-child(6)")
    app.click("Save and report")
    app.fill("Name of the run", "monday")
    app.click("Save the run")
    app.click("Cost with these values")
    camera.screen("zeta-cost", f"{TITLE}, {CHARTS}, [data-testid=stDataFrame]")
    app.click("Reference")


def pump_cost(app, camera):
    app.open().click("Check a pump's cost")
    app.fill("Price of a kWh", "1.10")
    camera.screen("pump-swap", ".st-key-page-pump-swap")
    app.click("Open as an installation")
    app.go("Pump and energy")
    camera.screen("pump-ranking", f"{TITLE}, {CHARTS}")
    app.click("Season and tariff")
    camera.screen("pump-season", ".st-key-page-energy")


TUTORIALS = {"design": design, "measured-zeta": measured_zeta, "pump-cost": pump_cost}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutorials", nargs="*", metavar="TUTORIAL", help=", ".join(TUTORIALS))
    parser.add_argument("--into", type=Path, default=DOCS / "images", metavar="FOLDER")
    arguments = parser.parse_args()
    if unknown := set(arguments.tutorials) - set(TUTORIALS):
        parser.error(f"no such tutorial: {', '.join(sorted(unknown))}")
    arguments.into.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        running_app(Path(scratch), ZETAFLOW_LANG="en") as server,
        running_chrome() as browser,
    ):
        for name in arguments.tutorials or TUTORIALS:
            with new_context(browser) as context:
                app = App(context.new_page(), server.url)
                app.page.set_viewport_size(WINDOW)
                TUTORIALS[name](app, Camera(app, arguments.into))


if __name__ == "__main__":
    main()
