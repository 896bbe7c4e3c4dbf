"""An installation's workbook reads back without loss, and survives a spreadsheet user."""

import io
from itertools import chain, count

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zetaflow.core.language import use_language
from zetaflow.core.problems import InputError
from zetaflow.network import convert, example_names, example_text, loads, solve
from zetaflow.network.formats.loading import from_data
from zetaflow.network.formats.workbook.rows import SECTIONS, SETTINGS, TABLES

LOSSES = [
    {
        "pipe": "cu-15x1",
        "length_m": 2.5,
        "friction_factor": 0.031,
        "parts": {"elbow-90": 3, "tee-run": 0.5},
        "fittings": [{"type": "bend", "angle_deg": 45.5, "count": 2}, {"type": "exit"}],
        "zeta": 0,
        "kv": 1.125,
        "parts_once": {"strainer": 1},
        "pipe_series": "pex",
        "loss": {"kpa": 18.5, "at_l_h": 1200},
        "valve": {"id": "danfoss-ra-n-15", "setting": "2.50"},
        "pump": {"curve": [[0, 4.125], [1000.5, 3]], "fit": "linear", "speed": 0},
        "closed": True,
        "check": True,
    },
    {
        "pipe": {"bore_mm": 16, "roughness_mm": 0.0015},
        "pump": {"id": "circulator-25-4", "mode": "proportional-pressure", "head_m": 2, "set_flow_l_h": 500},
    },
    {"pipe": {"width_mm": 10, "height_mm": 20}, "pump": {"flow_l_h": 0}, "valve": "ball-valve"},
    {"pipe": {"area_mm2": 100, "perimeter_mm": 40}, "pump": "auto"},
    {"pump": {"head_kpa": 12.5}},
    {"pump": {"id": "grundfos-ups-25-40-n", "stage": 2}},
]
ROOM = {
    "load_w": 900,
    "room_c": 0,
    "lockshield": {"id": "a-lockshield", "setting": "01"},
    "radiator": {
        "id": "purmo-compact-22-600",
        "length_m": 1.2,
        "rated_w": 900,
        "exponent": 1.3,
        "water_l": 4,
        "existing": True,
        **{"sections": 9, "rated_at": "90/70/20", "form": "towel", "max_length_m": 2, "max_height_mm": 700},
    },
    **{"room": "01", "design_flow_l_h": 80, "design_flow_kg_h": 79, "supply_c": 70, "return_c": 60},
    "floor": {
        **{"area_m2": 12, "spacing_m": "auto", "loops": 2, "covering_m2k_w": 0, "cover_m": 0.05},
        **{"screed_w_m_k": 1.4, "pipe_w_m_k": 0.22, "below_c": 0, "down_m2k_w": 2, "surface_max_c": 35},
    },
}
# The keys need not agree with one another: a workbook only carries them.
EVERYTHING = {
    "name": "=1+1",
    "layout": "two-pipe",
    "fluid": {
        **{"temperature_c": 0, "supply_c": 55, "return_c": 45, "glycol": "propylene", "glycol_fraction": 0.3},
        **{"density_kg_m3": 990, "viscosity_pa_s": 5e-4, "heat_capacity_j_kg_k": 4000},
        "vapour_pressure_kpa": 12,
    },
    "energy": {"efficiency": 0.3, "hours_per_year": 5000, "price_per_kwh": 1.234, "currency": "zł"},
    "coefficients": "measured",
    "measured": {"run": "2024-01-02", "series": "1"},
    "unstated_u_percent": 0.5,
    "friction": "blasius",
    "tees": "auto",
    "pipe_series": "copper",
    "building": {
        **{"climate_zone": "III", "outdoor_c": -20, "year_built": 1975, "air_changes_per_h": 0},
        **{"thermal_bridge_w_m2k": 0, "heat_recovery": 0.8, "slab_m2": 90, "slab_perimeter_m": 38},
        "year_mean_c": 8,
    },
    "rooms": [
        {"id": "01", "name": "Łazienka", "storey": "0", "room_c": 24, "load_w": 0, "volume_m3": 20},
        {
            **{"id": "NA", "area_m2": 9, "height_m": 2.5, "air_changes_per_h": 1, "outer_wall_m": 0},
            **{"window_m2": 0, "above": "01", "below": "ground"},
            "elements": [
                {"kind": "wall", "area_m2": 5, "u_w_m2k": 1, "thermal_bridge_w_m2k": 0, "beyond": "01"},
                {"kind": "door", "area_m2": 2, "beyond_c": 0},
                {"kind": "roof", "area_m2": 9, "factor": 0.7},
            ],
        },
    ],
    "plant": {"id": "kocioł", "at": "no", **LOSSES[0]},
    "nodes": {
        "01": {
            "elevation_m": -1,
            "pressure_kpa": 150,
            "draw_l_h": 3,
            "manifold": True,
            "straight": ["1", "brak"],
        },
        "NA": {},
    },
    "design": {
        "sizing": "life-cycle",
        "limits": {"noise_kpa": 30, "loop_length_m": 120, "loop_kpa": 25},
        "pumps": ["circulator-25-4", "circulator-25-6"],
        "radiators": {"lengths_m": [0.5, 1.125], "pick_missing": False},
        "vessel": {"other_water_l": 0},
        "prices": {"cu-15x1": 0, "elbow-90": 3.5},
        "season": [{"flow_percent": 0, "hours": 10}, {"flow_percent": 1, "price_per_kwh": -0.2}],
        "variants": [
            {"name": "a", "pipe_series": "pex", "sizing": "gradient", "target_gradient_pa_m": 90},
            {"name": "-", "pump": "circulator-25-6", "pump_mode": "fixed-speed", "extra_cost": -5},
            {"name": "c", "supply_c": 40, "return_c": 30},
        ],
    },
    "sections": [
        {"id": name, "from": "no", "to": "01", **losses, **ROOM}
        for name, losses in zip(chain(("1", "#N/A", "@a;b", "brak", "total"), count(2)), LOSSES, strict=False)
    ],
}


def written(installation):
    return convert(installation, "a.xlsx").content


def edited(change, example="starter"):
    book = openpyxl.load_workbook(io.BytesIO(written(loads(example_text(example)))))
    change(book)
    file = io.BytesIO()
    book.save(file)
    return loads(file.getvalue(), "a.xlsx")


def cell(book, heading, row):
    sheet = book["Input sections"]
    return sheet.cell(row, [header.value for header in sheet[1]].index(heading) + 1)


def setting(book, key):
    return next(row[1] for row in book["Input settings"].iter_rows() if row[4].value == key)


def problems(change):
    with pytest.raises(InputError) as refusal:
        solve(edited(change))
    return [(problem.code, problem.where) for problem in refusal.value.problems]


@pytest.mark.parametrize("language", ["en", "pl"])
def test_every_key_survives_in_either_language(language):
    installation = from_data(EVERYTHING)
    with use_language(language):
        content = written(installation)
    assert loads(content, "a.xlsx") == installation


@pytest.mark.parametrize("form", [SETTINGS, *TABLES], ids=lambda form: form.title)
def test_every_column_carries_its_content(form):
    samples = {
        **{"text": "a b", "component": "a", "number": 1.125, "flag": True, "list": "a; b"},
        **{"parts": "a: 2", "curve": "0: 4; 900: 2", "fittings": "bend count=2"},
    }
    for column in form.columns:
        content = column.choices[0] if column.kind == "choice" else samples[column.kind]
        rows = form.to_rows(form.gather([{"id": "x", column.key: content}], []))
        assert rows[0][column.key] == content, column.key


@pytest.mark.parametrize("name", example_names())
def test_examples_read_back(name):
    installation = loads(example_text(name))
    assert loads(written(installation)) == installation


@pytest.mark.parametrize("language", ["en", "pl"])
def test_headings_differ_and_nothing_is_a_formula(language):
    with use_language(language):
        for form in (SETTINGS, *TABLES):
            assert len({column.heading for column in form.columns}) == len(form.columns)
        book = openpyxl.load_workbook(io.BytesIO(written(from_data(EVERYTHING))))
    assert {c.data_type for sheet in book for row in sheet.iter_rows() for c in row} <= {"s", "n"}


@given(st.text(st.characters(exclude_categories=["C", "Z"]), min_size=1, max_size=12), st.floats(0, 1e6))
def test_rows_keep_any_name_and_number(name, number):
    sections = [{"id": name, "length_m": number, "parts": {"elbow-90": number}}]
    faults = []
    back = SECTIONS.gather(
        [*SECTIONS.to_rows(sections), {"id": None, "kv": float("nan"), "closed": False}], faults
    )
    assert faults == []
    assert from_data({"sections": back}) == from_data({"sections": sections})


def test_typing_as_people_do():
    def change(book):
        cell(book, "Length [m]", 3).value = " 12,5 "
        cell(book, "Parts [id: count; …]", 3).value = "3 x elbow-90, ball-valve\ntee-run × 1,5"
        cell(book, "Section closed", 4).value = "TAK"
        cell(book, "Valve setting", 4).value = 3.0
        cell(book, "Pump", 4).value = "–"
        cell(book, "Remarks", 4).value = "ask the owner"
        setting(book, "design.discount_percent").value = 0.06
        setting(book, "design.discount_percent").number_format = "0%"
        book["Input sections"].insert_rows(3)
        book["Input sections"].insert_rows(1, 2)
        book["Input sections"]["A1"] = "My house"
        book["Input nodes"].title = "Heights"
        del book["Input prices"]

    installation = edited(change)
    riser, room = installation.sections[1:3]
    assert (riser.length_m, riser.parts) == (12.5, {"elbow-90": 3, "ball-valve": 1, "tee-run": 1.5})
    assert (room.closed, room.valve.setting, room.pump) == (True, "3", None)
    assert installation.design.discount_percent == pytest.approx(6)
    assert installation.nodes["return"].pressure_kpa == 150


def test_every_problem_names_its_cell():
    places = []

    def change(book):
        wrong = {"Length [m]": "long", "Parts [id: count; …]": "a: 1; a: 2", "ζ": -500, "Pipe": "cu-15x9"}
        for row, (heading, content) in enumerate(wrong.items(), 3):
            cell(book, heading, row).value = content
            places.append(f"a.xlsx, Input sections!{cell(book, heading, row).coordinate}")
        setting(book, "energy.efficiency").value = 70
        places.append(f"a.xlsx, Input settings!{setting(book, 'energy.efficiency').coordinate}")

    found = problems(change)
    assert [place for place in places if not any(where.startswith(place) for _, where in found)] == []


def test_a_problem_found_by_solve_names_its_cell():
    def change(book):
        book["Input nodes"]["A3"] = "suply"

    assert problems(change) == [("unknown-node", "a.xlsx, Input nodes!A3, nodes.suply")]


@pytest.mark.parametrize(
    ("heading", "typed"),
    [("Length [m]", "Length [kg]"), ("Length [m]", "Length"), ("ζ", None), ("ζ", "dzeta")],
)
def test_a_column_is_never_dropped_or_rescaled_in_silence(heading, typed):
    def change(book):
        cell(book, heading, 1).value = typed

    assert problems(change)[0][0] == "unknown-column"


def test_a_column_in_another_unit_is_converted():
    def change(book):
        cell(book, "Length [m]", 3).value = 450
        cell(book, "Length [m]", 4).value = "2 m"
        cell(book, "Length [m]", 1).value = "Length [cm]"

    assert [section.length_m for section in edited(change).sections[1:3]] == [4.5, 2]


def test_a_formula_with_no_saved_result_is_refused():
    def change(book):
        cell(book, "Length [m]", 3).value = "=4+4"

    assert problems(change)[0][0] == "not-a-number"


def test_a_pipe_cannot_be_both_named_and_measured():
    faults = []
    SECTIONS.gather([{"id": "a", "pipe": "cu-15x1", "pipe.bore_mm": 13}], faults)
    assert [fault.path for fault in faults] == [(0, "pipe")]
    assert faults[0].message.startswith("Fill in either")


def test_another_workbook_is_refused(cli, tmp_path):
    openpyxl.Workbook().save(tmp_path / "empty.xlsx")
    finished = cli("solve", tmp_path / "empty.xlsx")
    assert (finished.code, "Input sections" in finished.err) == (2, True)


def test_a_copied_worksheet_is_named_as_unread():
    def change(book):
        book.copy_worksheet(book["Input sections"])

    (warning,) = [found for found in solve(edited(change)).warnings if found.code == "worksheet-copy"]
    assert "'Input sections Copy' looks like a copy of 'Input sections'" in warning.message
