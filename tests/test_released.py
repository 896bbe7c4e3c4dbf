"""What users stored with each release, in tests/released, still opens whole. Those files are never edited."""

import json
import lzma
from pathlib import Path

import pytest
from pytest import approx
from support.networks import by_id, flows
from support.stores import empty_url  # noqa: F401
from support.surface import public_surface

from zetaflow.catalogue import open_catalogue
from zetaflow.catalogue.storage.backup import restore
from zetaflow.design import design
from zetaflow.lab import get_experiment, present
from zetaflow.network import load, loads, solve

FIRST = Path(__file__).parent / "released" / "0.1"
STORE = lzma.decompress((FIRST / "store.db.xz").read_bytes())


@pytest.mark.parametrize("name", ["network.yaml", "network.json", "network.xlsx"])
def test_an_installation_gives_its_hand_sums(name):
    result = solve(load(FIRST / name))
    assert result.name == "Sieć próbna"
    assert result.pumps[0].pressure_pa == approx(4000 + 20.2 * 343.564 + 1e5 * (0.6 / 0.73) ** 2, rel=1e-5)
    assert by_id(result.nodes)["tap"].pressure_kpa == approx(98.0665 - 25)
    assert flows(result)["load"] == approx(1000 * (1.5 / (1 + 25_000 / 9806.65)) ** 0.5)
    assert result.energy.cost_per_year == approx(result.energy.power_w * 2 * 0.8)
    assert result.uncertainty.assumed_u_percent == 10


def test_a_house_still_designs_and_its_design_still_balances():
    assert design(load(FIRST / "house.yaml")).balanced
    terminals = solve(load(FIRST / "built.yaml")).terminals
    assert [t.flow_l_h / t.design_flow_l_h for t in terminals] == approx([1] * 6, abs=0.15)


def assert_whole(store):
    boiler = store.get("my-boiler")
    assert (boiler.name, boiler.values[0].value) == ("Kocioł próbny", 2.1)
    assert [(v.value, v.u, v.bore_mm) for v in store.get("elbow-90").values if not v.builtin] == [
        (0.9, 0.05, 13)
    ]
    assert store.runs.sheet("monday") == (FIRST / "losses.csv").read_bytes()
    for name in ("monday", "zawór"):
        run = store.runs.get(name)
        assert run.synthetic
        assert present(get_experiment(run.experiment).result.model_validate(run.result)).tables
    for revision, file in enumerate(("house.yaml", "built.yaml"), 1):
        assert loads(store.projects.get("dom", revision).text).sections == load(FIRST / file).sections
    assert store.drafts.get("draft") == {"name": "ż"}
    loop = "{id: a, pump: {flow_l_h: 600}, parts: {hl210-elbow: 1}, valve: my-valve}"
    result = solve(loads(f"coefficients: measured\nsections: [{loop}]"), store)
    used = by_id(result.coefficients)
    assert (used["hl210-elbow"].run, used["my-valve"].run) == ("monday", "zawór")
    assert used["my-valve"].value == approx(3.2, rel=0.02)  # the Kvs that the sheet was made from
    assert result.uncertainty.cost_per_year.u > 0


def test_a_store_opens(tmp_path):
    (tmp_path / "store.db").write_bytes(STORE)
    assert_whole(open_catalogue(str(tmp_path / "store.db")))


def test_a_store_restores_to_either_database(empty_url):  # noqa: F811
    restore(open_catalogue(empty_url), STORE)
    assert_whole(open_catalogue(empty_url))


def test_no_public_name_flag_route_or_key_is_gone():
    now = public_surface()
    released = json.loads((FIRST / "surface.json").read_bytes())
    gone = {
        place: sorted(set(names.split()) - set(now.get(place, "").split()))
        for place, names in released.items()
    }
    assert {place: names for place, names in gone.items() if names or place not in now} == {}
