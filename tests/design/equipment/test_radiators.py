"""Radiators within their wall space, existing ones, coils, and a terminal's own flow."""

import pytest

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.network import convert, loads, solve
from zetaflow.network.formats.loading import from_data


def house(*terminals, water=(75, 65), pump="auto", **more):
    usual = {"from": "b", "pipe": "cu-18x1", "length_m": 3, "valve": "danfoss-ra-n-15"}
    return from_data(
        {
            "layout": "two-pipe",
            "fluid": dict(zip(("supply_c", "return_c"), water, strict=True)),
            "plant": {"at": "b", "pump": pump, "kv": 4},
            "sections": [
                {"id": f"t{at}", "to": f"t{at}", **usual, **keys} for at, keys in enumerate(terminals)
            ],
            **more,
        }
    )


def solved(*terminals, **more):
    return solve(house(*terminals, pump={"head_m": 1}, **more), curves=False).terminals


def picks(result):
    return [(r.id.removeprefix("purmo-compact-"), r.length_m) for r in result.radiators]


def said(result, level):
    return {warning.code for warning in result.warnings if warning.level == level}


def test_picks_are_compact_and_a_greater_height_is_said():
    """At 45/40 °C the room needs about 5600 W rated and the bathroom 2100 W; type 33-600 has 2356 W/m."""
    wide = {"load_w": 1900, "valve": "danfoss-ra-n-20"}
    rooms = (wide, {"load_w": 550, "room_c": 24})
    assert "radiator-height" in said(design(house(*rooms, water=(45, 40))), "note")
    result = design(house(*rooms, water=(45, 40), design={"radiators": {"height_mm": 600}}))
    assert picks(result) == [("33-900", 1.8), ("33-600", 0.9)]
    assert "radiator-height" in said(result, "warning")


def test_an_existing_radiator_is_not_billed():
    panel = {"id": "purmo-compact-22-600", "length_m": 0.8}
    old = [{"rated_w": 1500}, panel, {"id": "purmo-compact-11-600"}, {}]
    radiators = [*(keys | {"existing": True} for keys in old), panel]
    bill = design(house(*({"load_w": 900, "radiator": keys} for keys in radiators))).bill
    assert [(m.id, m.quantity) for m in bill.materials if m.kind == "radiator"] == [(panel["id"], 1)]
    assert bill.complete


def test_a_coil_that_gets_a_radiator_unasked_is_named():
    loads = [{"id": "Zasobnik CWU"}, {"id": "recoil"}, {"id": "coil", "radiator": "none"}]
    loads.append({"id": "cylinder room", "radiator": "auto"})
    result = design(house(*(keys | {"load_w": 900} for keys in loads)))
    assert [w.where for w in result.warnings if w.code == "radiator-for-a-coil"] == ["section 'Zasobnik CWU'"]


def test_the_wall_space_is_kept():
    low, small = {"max_height_mm": 300}, {"max_length_m": 0.5, "max_height_mm": 600}
    result = design(house({"load_w": 900, "radiator": low}, {"load_w": 1500, "radiator": small}))
    assert picks(result) == [("21s-300", 1.2), ("33-600", 0.5)]  # 761 W/m; and the largest, though short
    assert [w.where for w in result.warnings if w.code == "no-radiator"] == ["section 't1'"]


def test_a_towel_rail_gives_what_it_can_and_a_panel_the_rest():
    rail = {"room": "bath", "radiator": "kermi-basic-d-1172-599"}
    result = design(house(rail, {"room": "bath"}, rooms=[{"id": "bath", "load_w": 1200}]))
    assert [terminal.load_w for terminal in result.as_built.terminals] == pytest.approx([662, 538])


def test_sections_are_counted():
    result = design(house({"load_w": 900, "radiator": "cast-iron-580-160"}))
    [radiator] = result.radiators
    assert (radiator.sections, radiator.rated_w, radiator.length_m) == (10, 960, 0.6)
    assert result.water.radiators_l == pytest.approx(11)


@pytest.mark.parametrize(
    ("rated_at", "share"), [("90/70/20", 1.2576), ("ΔT 60", 1.2576), ("55/45/20", 0.5107)]
)
def test_other_rating_conditions(rated_at, share):
    """(59.44/49.83)^1.3 and (29.72/49.83)^1.3."""
    [terminal] = solved({"load_w": 500, "radiator": {"rated_w": 1000, "rated_at": rated_at}})
    assert terminal.rated_w == pytest.approx(1000 / share, rel=0.001)


def test_existing_radiators_get_the_flow_of_their_own_return():
    """Means of 16.01 and 31.70 K from 35 K are drops of 29.5 and 6.39 K."""
    old = [{"load_w": 800, "radiator": {"rated_w": 3500}}, {"load_w": 1000, "radiator": {"rated_w": 1800}}]
    result = design(house(*old, water=(55, 45)))
    assert [t.design_flow_l_h for t in result.terminals] == pytest.approx([23.6, 136.4], rel=0.01)
    assert [t.output_w for t in result.terminals] == pytest.approx([800, 1000], rel=0.005)
    assert "own-flow" in said(result, "note")


def test_their_flows_have_limits():
    old = [{"load_w": 1000, "radiator": {"rated_w": rated_w}} for rated_w in (30_000, 600)]
    result = design(house(*old))
    assert [t.design_flow_l_h for t in result.terminals] == pytest.approx([87.9 / 4, 87.9 * 2], rel=0.01)
    assert "radiator-ample" in said(result, "note") and "room-short" in said(result, "warning")


def test_a_designed_file_keeps_its_design_flows():
    rooms = [{"id": "r", "load_w": 2000}]
    first = design(
        house({"load_w": 200}, {"room": "r"}, {"room": "r", "radiator": {"max_height_mm": 400}}, rooms=rooms)
    )
    flows = [terminal.design_flow_l_h for terminal in first.terminals]
    assert flows == pytest.approx([17.6, 87.9, 87.9], rel=0.005)
    assert [terminal.design_flow_l_h for terminal in design(first.installation).terminals] == flows


def test_a_cylinders_coil_has_its_own_temperatures_and_no_radiator():
    coil = {"load_w": 3000, "radiator": "none", "return_c": 60, "kv": 3, "valve": "ta-stad-15"}
    installation = house(coil, {"load_w": 1000}, water=(70, 55))
    result = design(installation)
    assert result.terminals[0].design_flow_l_h == pytest.approx(3000 / 4186 / 10 * 3600 / 0.982, rel=0.002)
    assert [radiator.section for radiator in result.radiators] == ["t1"]
    assert sum(m.quantity for m in result.bill.materials if m.kind == "radiator") == 1
    assert not said(result, "warning")
    assert loads(convert(installation, "a.xlsx").content) == installation


def test_a_design_flow_needs_no_load_and_gets_no_radiator():
    result = design(house({"design_flow_l_h": 120}, {"design_flow_kg_h": 97.78}))
    assert [t.design_flow_l_h for t in result.terminals] == pytest.approx([120, 100], rel=0.001)
    assert result.balanced and not result.radiators


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"design_flow_l_h": 5}, "flow-too-small"),
        ({"design_flow_l_h": 50, "design_flow_kg_h": 50}, "two-flows"),
        ({"return_c": 80}, "fluid"),
        ({"supply_c": 18}, "supply-below-room"),
        ({"radiator": {"rated_w": 900, "rated_at": "70/90/20"}}, "rating"),
    ],
)
def test_what_cannot_be_is_refused(keys, code):
    with pytest.raises(InputError) as refusal:
        solved({"load_w": 1000, **keys})
    assert [problem.code for problem in refusal.value.problems] == [code]
