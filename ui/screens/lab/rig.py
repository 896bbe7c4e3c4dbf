"""The rig of an experiment that takes one: a built-in one, the user's own, or none for a single fitting."""

import json
from typing import Any

import streamlit as st

from ....catalogue.labels import KINDS
from ....core import InputError, KeyPath, dotted, later, tr, validate
from ....core.presentation import Entry, Table
from ....lab import Rig, read_rig
from ....lab.experiments.losses.experiment import OF_ONE_FITTING
from ....lab.rig import builtin_rig, rig_names
from ...state import draft
from ...widgets import display, fields, kept_file
from ...widgets.downloads import download
from ...widgets.grid import GridColumn, Row, grid
from .bench import Bench

NONE = "no-rig"
_OWN = "own-rig"
_HEADINGS = {
    "id": later("Id"),
    "name": later("Name"),
    "kind": later("Kind"),
    "before": later("Tap before"),
    "after": later("Tap after"),
    "bore_mm": later("Bore, mm"),
    "outlet_bore_mm": later("Outlet bore, mm"),
    "length_m": later("Length, m"),
    "component": later("Catalogue id"),
    "pipe_before_m": later("Pipe before, m"),
    "pipe_after_m": later("Pipe after, m"),
    "reference": later("Reference ζ or λ"),
}
_SYMBOLS = {"bore_mm": "D, mm", "outlet_bore_mm": "D₂, mm", "length_m": "L, m"}
_WORDS = ("id", "name", "kind", "before", "after", "component")


def choose(bench: Bench) -> str:
    if "rig" in bench.experiment.options.model_fields:
        rigs = {name: builtin_rig(name).name for name in rig_names()}
        rigs |= {_OWN: tr("My own rig"), NONE: tr("No rig: a single fitting")}
        fields.choice(tr("Rig"), f"{bench.setup_key}.which-rig", rigs, _chosen(bench))
    return _chosen(bench)


def hidden_fields(bench: Bench) -> tuple[str, ...]:
    return ("element",) if _chosen(bench) == NONE else OF_ONE_FITTING


def option(bench: Bench) -> dict[str, Any]:
    if (chosen := _chosen(bench)) == NONE:
        return {}
    return {"rig": _own(bench).model_dump(mode="json", exclude_defaults=True) if chosen == _OWN else chosen}


def edit(bench: Bench, mapping: dict[str, Any]) -> None:
    if (chosen := _chosen(bench)) != _OWN:
        _describe(builtin_rig(chosen))
        st.button(
            tr("Start my own rig from this one"),
            on_click=fields.in_language(_adopt),
            args=(bench, builtin_rig(chosen)),
        )
        if mapping:
            _download(builtin_rig(chosen), mapping)
        return
    key, start = f"{bench.setup_key}.rig", _start(bench)
    table, rest = st.container(), st.container()
    with display.reported():
        file = kept_file.upload(tr("Open a rig's file"), f"{key}-file")
        if file and file.is_new:
            _take(bench, read_rig(file.data, file.name))
            st.rerun()
    with table:
        display.caption(
            tr(
                "One row for each element. Tap 3 is the sheet's column h3. "
                "A pipe has a length, and a reducer an "
                "outlet bore. An element with a catalogue id is compared with that component and saved "
                "under it."
            )
        )
        grid(f"{key}.elements", _columns(), start["elements"])
        for column, name, label in zip(
            st.columns([2, 1, 1]),
            ("name", "before", "after"),
            (tr("Name of the rig"), tr("Tap before the pump"), tr("Tap after the pump")),
            strict=True,
        ):
            with column:
                fields.text(label, f"{key}.{name}", start[name])
    with rest, display.reported():
        _download(_own(bench), mapping)


def _download(bare: Rig, mapping: dict[str, Any]) -> None:
    rig = bare.mapped(mapping)
    text = json.dumps(rig.model_dump(mode="json", exclude_defaults=True), ensure_ascii=False, indent=1)
    download(tr("The rig's file"), rig.name or "rig", "json", lambda: text, key="lab-rig-file")
    if rig.sheet.model_dump(exclude_defaults=True):
        display.caption(
            tr("The file also holds the columns, units and formulas, so the next card needs no mapping.")
        )


def _chosen(bench: Bench) -> str:
    if "rig" not in bench.experiment.options.model_fields:
        return NONE
    saved = bench.start.get("rig", None if bench.source == "run" else rig_names()[0])
    if isinstance(saved, dict):
        saved = next((name for name in rig_names() if builtin_rig(name) == Rig.model_validate(saved)), _OWN)
    return str(draft.get(f"{bench.setup_key}.which-rig", saved or NONE))


def _columns() -> list[GridColumn]:
    kinds: dict[str, str] = {kind: tr(name) for kind, name in KINDS.items() if kind != "pump"}
    return [
        GridColumn(
            key,
            _SYMBOLS.get(key, tr(heading)),
            "text" if key in _WORDS else "number",
            kinds if key == "kind" else None,
            width=150 if key in ("name", "kind") else None,
            help=tr(heading) if key in _SYMBOLS else "",
        )
        for key, heading in _HEADINGS.items()
    ]


def _start(bench: Bench) -> dict[str, Any]:
    if isinstance(saved := bench.start.get("rig"), dict):
        return _as_typed(Rig.model_validate(saved))
    first = {"id": "R1", "kind": "fitting", "before": "1", "after": "2"}
    return {"elements": [first], "name": "", "before": "", "after": "", "rest": {}}


def _as_typed(rig: Rig) -> dict[str, Any]:
    rows: list[Row] = [
        element.model_dump(exclude={"taps", "name_pl"}, exclude_none=True)
        | {"name": element.local_name, "before": element.taps[0], "after": element.taps[1]}
        for element in rig.elements
    ]
    before, after = rig.pump_taps or ("", "")
    rest = rig.model_dump(mode="json", exclude={"elements", "name", "pump_taps"}, exclude_defaults=True)
    return {"elements": rows, "name": rig.name, "before": before, "after": after, "rest": rest}


def _take(bench: Bench, rig: Rig) -> None:
    for name, value in _as_typed(rig).items():
        draft.put(f"{bench.setup_key}.rig.{name}", value)


def _adopt(bench: Bench, rig: Rig) -> None:
    _take(bench, rig)
    draft.put(f"{bench.setup_key}.which-rig", _OWN)


def _own(bench: Bench) -> Rig:
    typed = {name: draft.get(f"{bench.setup_key}.rig.{name}", value) for name, value in _start(bench).items()}
    numbered = [(number, row) for number, row in enumerate(typed["elements"], 1) if row]
    if not numbered:
        raise InputError.of("missing", tr("Rig"), tr("Enter at least one element."))
    elements = [
        {key: value for key, value in row.items() if key not in ("before", "after")}
        | {"taps": [row.get("before", ""), row.get("after", "")]}
        for _, row in numbered
    ]
    pump = {"pump_taps": [typed["before"], typed["after"]]} if typed["before"] or typed["after"] else {}

    def where(path: KeyPath) -> str:
        if path[:1] != ("elements",) or len(path) < 2:
            return f"{tr('Rig')} {dotted(path)}".strip()
        key = ("before", "after")[int(path[3])] if path[2:3] == ("taps",) else "".join(map(str, path[2:3]))
        place = tr("Rig, row {number}", number=numbered[int(path[1])][0])
        return f"{place}, {tr(_HEADINGS[key])}" if key in _HEADINGS else place

    return validate(Rig, typed["rest"] | {"name": typed["name"], "elements": elements} | pump, where)


def _describe(rig: Rig) -> None:
    typed = _as_typed(rig)["elements"]
    keys = [key for key in _HEADINGS if key != "kind" and any(key in row for row in typed)]
    rows: list[list[Entry]] = [[fields.number_text(row.get(key)) for key in keys] for row in typed]
    display.table(Table(title=rig.name, headers=[tr(_HEADINGS[key]) for key in keys], rows=rows))
