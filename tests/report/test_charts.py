from pathlib import Path
from xml.etree import ElementTree

import pytest

from zetaflow import lab, report
from zetaflow.catalogue import compare, open_catalogue
from zetaflow.core.language import use_language
from zetaflow.core.presentation import Axis, Chart, Figure, line, points
from zetaflow.design import design
from zetaflow.network import example_text, loads, solve
from zetaflow.report.charts.installation import cost_chart
from zetaflow.report.charts.rendering import chart_svg
from zetaflow.sheets import read_workbook

ODD = "<b>\"\\'+alert(1)+'{a}"
LOOP = """
fluid: {density_kg_m3: 1000, viscosity_pa_s: 0.001}
sections:
  - {id: pump, pump: {flow_l_h: 1000}}
  - {id: wide, kv: 10}
  - {id: narrow, kv: 5}
"""


def rows(chart, *keys):
    """The data that have these keys. The definition is checked against Vega-Lite's schema on the way."""
    tables = chart.to_dict()["datasets"].values()
    return [row for table in tables for row in table if set(keys) <= row.keys()]


def words(chart):
    return [element.text for element in ElementTree.fromstring(chart_svg(chart)).iter() if element.text]


def test_polish_numbers_error_bars_and_odd_names():
    traces = [points(ODD, [(Figure(value=0.5, u=0.1), Figure(value=2e4))]), line("fit", [0, 1], [0, 4e4])]
    with use_language("pl"):
        chart = report.draw_chart(Chart(title=ODD, x=Axis(title=ODD), y=Axis(title="y"), traces=traces))
    assert {(row["x0"], row["x1"]) for row in rows(chart, "x0") if row["series"] == ODD} == {(0.4, 0.6)}
    shown = words(chart)
    assert shown.count(ODD) == 3
    assert {"0,4", "20\N{NO-BREAK SPACE}000"} <= set(shown)


def test_a_logarithmic_axis_leaves_out_what_it_cannot_hold():
    traces = [line("a", [0, 10, 1000], [1, 2, 3])]
    chart = report.draw_chart(Chart(title="", x=Axis(title="x", log=True), y=Axis(title="y"), traces=traces))
    assert [row["x"] for row in rows(chart, "x")] == [10, 1000]


def test_pressure_falls_as_the_kv_law_says():
    # (1/10)² and (1/5)² bar are 1 and 4 kPa.
    steps = rows(report.pressure_chart(solve(loads(LOOP))), "start", "end")
    found = {row["label"]: (row["start"], row["end"]) for row in steps}
    expected = {"pump": (0, 5), "wide": (5, 4), "narrow": (4, 0)}
    assert found == {name: pytest.approx(ends, abs=1e-3) for name, ends in expected.items()}


def test_the_system_curve_is_a_parabola_through_the_operating_point():
    drawn = rows(report.pump_chart(solve(loads(LOOP))), "x", "y")
    assert {row["series"] for row in drawn} == {"System", "Operating point"}
    assert [row["y"] for row in drawn] == pytest.approx(
        [5 / 9.80665 * (r["x"] / 1000) ** 2 for r in drawn], abs=1e-3
    )


def test_shares_of_the_loss_add_up():
    bars = rows(report.losses_chart(solve(loads(example_text("starter")))), "value")
    assert sum(bar["value"] for bar in bars) == pytest.approx(100, abs=0.1)


def test_flows_before_and_after():
    designed = design(loads(example_text("house")))
    dots = rows(report.flows_chart(designed), "series")
    worst = {
        state: max(abs(d["x"] - 100) for d in dots if d["series"] == state)
        for state in {d["series"] for d in dots}
    }
    assert worst["After balancing"] <= 15 < worst["Before balancing"]


def test_nothing_to_draw():
    result = solve(loads(LOOP.replace("1000}}", "0}}")))
    for draw in ("pump", "pressure", "losses", "drivers", "flows"):
        assert getattr(report, f"{draw}_chart")(result) is None
    assert report.comparison_chart([]) is None


def test_equal_names_keep_their_own_bars():
    chart = cost_chart("", [(ODD, Figure(value=1)), (ODD, Figure(value=12.34, u=2))], ODD)
    assert {ODD, f"{ODD} (2)", "12.3 ± 2.0"} <= set(words(chart))


def test_the_catalogue_chart_shows_every_origin():
    chart = report.comparison_chart(compare(open_catalogue()).components)
    assert {row["series"] for row in rows(chart, "series")} == {"Reference", "Correlation", "Typical range"}
    assert "Typical range" in words(chart)


def test_time_does_not_start_below_zero():
    pairs = [(Figure(value=t, u=0.2), Figure(value=0, u=1)) for t in (0, 10)]
    chart = report.draw_chart(
        Chart(title="", x=Axis(title="t"), y=Axis(title="h"), traces=[points("", pairs)])
    )
    assert {(row["x0"], row["y0"]) for row in rows(chart, "x0")} == {(0, -1), (9.8, -1)}


def test_a_negative_share_is_explained():
    """A slip at the tap between the pipe and the tee raises one's loss as much as it lowers the other's."""
    path = Path(__file__).parents[1] / "lab" / "cases" / "card-with-slips.csv"
    measured = lab.reduce("losses", read_workbook(path.read_bytes(), path.name), {"rig": "hl210"})
    chart = report.drivers_chart(report.costed_with(measured, loads(example_text("parts-list"))))
    shares = {row["label"]: row["value"] for row in rows(chart, "value")}
    assert shares["GUNT HL 210 R5, tee"] < 0 and shares["GUNT HL 210 R4, copper pipe 18×1"] > 100
    assert "partly cancel" in " ".join(words(chart))
