"""Charts as SVG, drawn without a browser or the network."""

from functools import cache
from importlib.resources import files

import altair as alt
import vl_convert


@cache
def font_folder() -> str:
    """Roboto as a package, so that a page looks the same on every machine."""
    folder = str(files("font_roboto") / "files")
    vl_convert.register_font_directory(folder)
    return folder


def chart_svg(chart: alt.LayerChart, width: int | None = None) -> str:
    font_folder()
    spec = chart.to_dict(validate=False)
    return vl_convert.vegalite_to_svg(spec | {"width": width or spec["width"]}, allowed_base_urls=[])
