"""The setting sheet as HTML, for a phone. It has no script and loads nothing."""

from html import escape

from ..catalogue import Catalogue
from ..core import current_language, tr
from ..network import Installation, Result
from .readers.handover import Handover, project_details
from .readers.settings import Setting, SettingGroup, setting_groups
from .views.wording import problems_in_words

# Text takes the colour of the page that holds the sheet, so that it suits a dark page too.
_STYLE = """
.zf-sheet{max-width:44rem;line-height:1.3;overflow-wrap:anywhere}
.zf-sheet *{box-sizing:border-box}
.zf-sheet h2{margin:0 0 .25rem;padding:0;font-size:1.35rem}
.zf-sheet h3{margin:1.4rem 0 0;padding:0 0 .35rem;font-size:1.1rem;border-bottom:2px solid #2b83ba}
.zf-sheet p{margin:.4rem 0;font-size:.875rem}
.zf-sheet small{display:block;font-size:.8125rem;font-weight:400;opacity:.8}
.zf-sheet .zf-alert{padding:.5rem .7rem;border-left:4px solid #e69f00;background:#e69f0022}
.zf-sheet .zf-row{display:grid;grid-template-columns:minmax(0,1fr) auto 2rem;gap:.75rem;align-items:center;
min-height:3.75rem;margin:0;padding:.55rem 0;border-bottom:1px solid #8885;break-inside:avoid}
.zf-sheet .zf-place{font-size:1.0625rem;font-weight:600}
.zf-sheet .zf-value{max-width:9.5rem;text-align:right;font-size:1.75rem;font-weight:700;line-height:1.15;
overflow-wrap:normal}
.zf-sheet .zf-boxes{display:flex;flex-direction:column;gap:.5rem}
.zf-sheet input{width:2rem;height:2rem;margin:0;accent-color:#007a58}
.zf-sheet .zf-row:has(input:checked):not(:has(input:not(:checked))){background:#009e731c}
"""
_PAGE_STYLE = "body{margin:0 auto;max-width:44rem;padding:1rem;font-family:system-ui,sans-serif}"


def setting_sheet_html(installation: Installation, result: Result, catalogue: Catalogue | None = None) -> str:
    """A fragment to put into a page. `result` is the installation's, from `design` or from `solve`."""
    return _fragment(Handover.of(installation, result, catalogue))


def setting_sheet_page(built: Handover) -> str:
    title = " · ".join(filter(None, (tr("Setting sheet"), built.installation.name)))
    return (
        f'<!doctype html>\n<html lang="{current_language()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        '<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">'
        f"<title>{_text(title)}</title><style>{_PAGE_STYLE}</style></head>"
        f"<body><main>{_fragment(built)}</main></body></html>\n"
    )


def _text(words: str) -> str:
    """On one line, since a blank line would end the HTML where Markdown holds it."""
    return escape(" ".join(words.split()))


def _fragment(built: Handover) -> str:
    details = [built.installation.name, *(str(line.value) for line in project_details(built.installation))]
    groups = setting_groups(built)
    pieces = [
        f"<style>{''.join(_STYLE.splitlines())}</style>",
        f"<h2>{_text(tr('Setting sheet'))}</h2><p>{_text(' · '.join(filter(None, details)))}</p>",
        *(
            f'<p class="zf-alert">{_text(str(problem))}</p>'
            for problem in problems_in_words(built.warnings, built.result)
        ),
        *map(_group, groups),
        "" if groups else f"<p>{_text(tr('There is nothing to set.'))}</p>",
    ]
    return f'<div class="zf-sheet" lang="{current_language()}">{"".join(pieces)}</div>'


def _group(group: SettingGroup) -> str:
    note = f"<p>{_text(group.note)}</p>" if group.note else ""
    return f"<h3>{_text(group.title)}</h3>{''.join(map(_row, group.rows))}{note}"


def _row(row: Setting) -> str:
    name = f"{row.place}: {row.value}"
    labels = [name] if row.boxes == 1 else [f"{name} ({at + 1}/{row.boxes})" for at in range(row.boxes)]
    boxes = "".join(f'<input type="checkbox" aria-label="{_text(label)}">' for label in labels)
    tag = "label" if row.boxes == 1 else "div"  # a tap anywhere on the row ticks its only box
    return (
        f'<{tag} class="zf-row"><span class="zf-place">{_text(row.place)}{_small(row.part)}</span>'
        f'<span class="zf-value">{_text(row.value)}{_small(row.meaning)}{_small(row.flow)}</span>'
        f'<span class="zf-boxes">{boxes}</span></{tag}>'
    )


def _small(words: str) -> str:
    return f"<small>{_text(words)}</small>" if words else ""
