import csv
from typing import get_args

import pytest

from zetaflow.catalogue.builtin import FOLDER, builtin_components
from zetaflow.catalogue.checks import completed, component_faults
from zetaflow.catalogue.columns import COMPONENT_COLUMNS, VALUE_COLUMNS
from zetaflow.catalogue.model import Kind
from zetaflow.physics.fittings import local_loss

SEEDS = {component.id: component for component in builtin_components()}


def figures(id, quantity, **wanted):
    values = [value for value in SEEDS[id].values if value.quantity == quantity]
    return [value for value in values if all(getattr(value, key) == wanted[key] for key in wanted)]


def test_every_kind_is_there_among_more_than_200_components():
    assert len(SEEDS) > 200
    assert {component.kind for component in SEEDS.values()} >= set(get_args(Kind)) - {
        "insulation",
        "manifold",
    }


def test_seeds_pass_the_checks_that_users_entries_must():
    for component in SEEDS.values():
        values = tuple(value.model_copy(update={"builtin": False}) for value in component.values)
        as_users = component.model_copy(update={"values": values})
        assert list(component_faults(as_users)) == [], component.id
        assert completed(as_users) == as_users
        assert component.name_pl


def test_no_column_is_misspelt_and_no_id_is_described_twice():
    described = []
    for path in set(FOLDER.glob("*.csv")) - {FOLDER / "sources.csv"}:
        rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
        assert {column for row in rows for column in row} <= {*COMPONENT_COLUMNS, *VALUE_COLUMNS}
        described += [row["id"] for row in rows if row["kind"]]
    assert sorted(described) == sorted(SEEDS)


def test_every_value_says_how_direct_it_is_and_estimates_cite_nothing():
    values = [value for component in SEEDS.values() for value in component.values]
    assert not [value for value in values if value.directness in ("not-stated", "own-measurement")]
    assert all(value.cites and not value.run for value in values if value.origin == "measured")
    assert not [value for value in values if value.directness == "estimate" and value.cites]


def test_one_value_of_each_origin_is_preferred():
    for component in SEEDS.values():
        preferred = [value for value in component.values if not value.alternative]
        keys = [
            (v.quantity, v.origin, v.setting, v.flow_l_h, v.flow_l_h is not None and v.variant)
            for v in preferred
        ]
        assert len(keys) == len(set(keys)), component.id


@pytest.mark.parametrize(
    ("name", "bore_mm", "reference"),
    [
        ("elbow", 26, 2.8),
        ("thermostatic-valve", 26, 1.64),
        ("contraction", 16, 0.6651),
        ("pipe-18x1", 16, 0.0319),
        ("tee", 16, 1.1),
        ("radiator-valve", 16, 7.9),
        ("gate-valve", 16, 0.87),
        ("expansion", 16, 0.5494),
        ("pipe-28x1", 26, 0.0587),
    ],
)
def test_hl210_values_are_those_of_the_instruction(name, bore_mm, reference):
    [value] = figures(f"hl210-{name}", "friction_factor" if "pipe" in name else "zeta", origin="reference")
    assert (value.bore_mm, value.value) == (bore_mm, reference)


def test_ra_n_prefers_the_german_sheet_and_keeps_the_other_table():
    preferred = {value.setting: value.value for value in figures("danfoss-ra-n-15", "kv", alternative=False)}
    assert preferred == dict(zip("1234567N", [0.04, 0.09, 0.16, 0.25, 0.36, 0.43, 0.52, 0.73], strict=True))
    assert [value.value for value in figures("danfoss-ra-n-15", "kv", setting="5")] == [0.36, 0.3]


def test_copper_and_plastic_bores_follow_from_their_ids():
    for pipe in (c for c in SEEDS.values() if c.kind == "pipe" and c.series != "steel"):
        outer, wall = map(float, pipe.id.rpartition("-")[2].split("x"))
        assert (pipe.outer_diameter_mm, pipe.bore_mm) == pytest.approx((outer, outer - 2 * wall))


def test_stored_results_of_correlations_match_their_formulas():
    values = [v for c in SEEDS.values() for v in c.values if v.correlation and v.value is not None]
    assert len(values) > 20
    for value in values:
        assert local_loss(value.correlation, 0.016, value.parameters).zeta == pytest.approx(
            value.value, rel=1e-4
        )


def test_published_radiator_outputs_at_55_45_20_follow_the_exponent_law():
    """Log-mean excess temperatures are 29.72 and 49.83 K. Two makers use 30 and 50 K, which adds 0.8 %.

    Outputs are printed to the watt.
    """
    checked = 0
    for id in SEEDS:
        for published in figures(id, "output_w_per_m", variant="55/45/20"):
            [rated], [exponent] = figures(id, "output_w_per_m", alternative=False), figures(id, "exponent")
            expected = pytest.approx(published.value, abs=0.01 * published.value + 0.5)
            assert rated.value * (29.72 / 49.83) ** exponent.value == expected
            checked += 1
    assert checked > 50
