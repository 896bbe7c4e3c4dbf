"""What users stored with each release, in tests/released, still opens whole. Those files are never edited."""

import json
import lzma
from copy import deepcopy
from pathlib import Path

import pytest
from pytest import approx
from support.networks import by_id, flows
from support.stores import empty_url  # noqa: F401
from support.surface import (
    contract_breaks,
    public_contracts,
    public_surface,
    recorded_contracts,
    signature,
    signature_breaks,
)

from zetaflow.api import create_app
from zetaflow.catalogue import open_catalogue
from zetaflow.catalogue.storage.backup import restore
from zetaflow.design import design
from zetaflow.lab import get_experiment, present
from zetaflow.network import load, loads, solve

FIRST = Path(__file__).parent / "released" / "0.1"
SECOND = FIRST.with_name("0.2")
RELEASES = sorted(FIRST.parent.glob("[0-9]*"))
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


def test_a_polish_workbook_opens_under_its_old_headings():
    house = load(FIRST / "polish.xlsx")
    _, booster, living, garage = house.sections
    assert (booster.pump.speed, living.room_c, living.radiator.water_l, garage.closed) == (0.8, 22, 6, True)
    assert (house.design.prices, house.nodes["salon"].elevation_m) == ({"cu-15x1": 25}, 3)
    assert (house.design.season[0].hours, house.design.variants[0].supply_c) == (3000, 70)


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


@pytest.mark.parametrize("name", ["regulators.yaml", "regulators.json", "regulators.xlsx"])
def test_the_second_release_s_regulators_give_their_hand_sums(name):
    # Under 40 kPa: 300·√(40/10), the limit, 25·(40 − 30), and 16 kPa across a Kv of 0.5.
    expected = {"sheet": 600, "limited": 120, "spill": 250, "load": 200, "held": 200, "pump": 1170}
    assert flows(solve(load(SECOND / name))) == approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", ["mixed.yaml", "mixed.xlsx"])
def test_the_second_release_s_house_of_rooms_opens_whole_and_designs(name):
    house = load(SECOND / name)
    assert (house.project.client, house.source.price_per_kwh) == ("Inwestor próbny", 0.35)
    assert [(room.area_m2, room.guessed) for room in house.rooms] == [
        (36, True),
        (12, True),
        (17, True),
        (8, True),
    ]
    result = design(house)
    assert result.balanced and [floor.id for floor in result.floors] == ["Salon", "Kuchnia"]


def test_the_second_release_s_design_still_balances():
    terminals = solve(load(SECOND / "built.yaml")).terminals
    assert [t.flow_l_h / t.design_flow_l_h for t in terminals] == approx([1] * 4, abs=0.15)


def test_the_second_release_s_store_restores_to_either_database(empty_url):  # noqa: F811
    restore(open_catalogue(empty_url), lzma.decompress((SECOND / "store.db.xz").read_bytes()))
    store = open_catalogue(empty_url)
    for revision, file in enumerate(("mixed.yaml", "built.yaml"), 1):
        assert loads(store.projects.get("dom", revision).text).sections == load(SECOND / file).sections
    assert store.runs.sheet("pompa") == (SECOND / "pump.csv").read_bytes()
    # The sheet's row for 2000 L/h has a rise of 45.1 kPa, which is what the loop loses at that flow.
    loop = "{id: a, pump: {id: my-pump}}, {id: b, loss: {kpa: 45.1, at_l_h: 2000}}"
    (pump,) = solve(loads(f"coefficients: measured\nsections: [{loop}]"), store).pumps
    assert (pump.flow_l_h, pump.electrical_power_w) == approx((2000, 51.8), rel=0.02)


@pytest.fixture(scope="module")
def description():
    return create_app().openapi()


@pytest.fixture(scope="module")
def contracts(description):
    return public_contracts(description)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_no_public_name_flag_route_or_key_is_gone(release, description):
    now = public_surface(description)
    released = json.loads((release / "surface.json").read_bytes())
    gone = {
        place: sorted(set(names.split()) - set(now.get(place, "").split()))
        for place, names in released.items()
    }
    assert {place: names for place, names in gone.items() if names or place not in now} == {}


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_signature_and_schema_keeps_its_promise(release, contracts):
    assert contract_breaks(recorded_contracts(release), contracts) == []


def breaks_after(change, description):
    """What the guard says of the first release once `change` has altered today's published schemas."""
    changed = deepcopy(description)
    change(changed["components"]["schemas"])
    return contract_breaks(recorded_contracts(FIRST), public_contracts(changed))


def set_key(schema, key, value):
    return lambda schemas: schemas[schema]["properties"].update({key: value})


def require_a_new_key(schemas):
    schemas["Fluid"]["properties"]["colour"] = {"type": "string"}
    schemas["Fluid"]["required"] = ["colour"]


def rename_the_pump_result(schemas):
    text = json.dumps(schemas).replace('PumpResult"', 'PumpAnswer"')
    schemas.clear()
    schemas.update(json.loads(text))


ANSWER = "POST /v1/solve 200 application/json"
REQUEST = "POST /v1/solve application/json"
NUMBER_OR_NULL = {"anyOf": [{"type": "number"}, {"type": "null"}]}
BREAKING = {
    f"{ANSWER}: .pumps[].flow_l_h is gone": lambda schemas: schemas["PumpResult"]["properties"].pop(
        "flow_l_h"
    ),
    f"{ANSWER}: .pumps[].flow_l_h may now be null": set_key("PumpResult", "flow_l_h", NUMBER_OR_NULL),
    f"{REQUEST}: .nodes{{}}.elevation_m no longer takes null, number": set_key(
        "Node", "elevation_m", {"type": "integer"}
    ),
    f'{REQUEST}: .layout no longer takes ="two-pipe"': set_key(
        "Installation-Input", "layout", {"enum": ["network"]}
    ),
    f"{REQUEST}: .fluid.colour is newly required": require_a_new_key,
}


@pytest.mark.parametrize("expected", BREAKING)
def test_the_guard_finds_a_break_deep_in_a_document(expected, description):
    assert expected in breaks_after(BREAKING[expected], description)


def test_a_renamed_schema_breaks_only_its_published_name(description):
    assert breaks_after(rename_the_pump_result, description) == ["PumpResult: is gone"]


def test_the_guard_allows_additions(description):
    def add(schemas):
        schemas["PumpResult"]["properties"]["noise_db"] = {"type": "number"}
        schemas["Installation-Input"]["properties"]["layout"]["enum"].append("one-pipe")
        schemas["Installation-Output"]["properties"]["name"] = {"anyOf": [{"type": "string"}, NUMBER_OR_NULL]}
        optional_block = {"properties": {"client": {"type": "string"}}, "required": ["client"]}
        schemas["Installation-Input"]["properties"]["order"] = optional_block

    assert breaks_after(add, description) == []


def test_the_guard_finds_a_lost_method_or_attribute(contracts):
    lost = ("zetaflow.catalogue.Catalogue.search", "zetaflow.core.InputError.problems")
    members = {name: text for name, text in contracts["members"].items() if name not in lost}
    assert contract_breaks(contracts, contracts | {"members": members}) == [f"{n}: is gone" for n in lost]


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda a, b=1, new=2, *, c=3, other=4: None, []),
        (lambda a=0, b=1, c=3: None, []),
        (lambda b=1, a=0, *, c=3: None, ["positional arguments were ['a', 'b'], are ['b', 'a']"]),
        (lambda a, *, b=1, c=3: None, ["positional arguments were ['a', 'b'], are ['a']"]),
        (lambda a, b, *, c=3: None, ["argument b is newly required"]),
        (lambda a, b=1: None, ["argument c is gone"]),
    ],
)
def test_the_guard_compares_signatures(function, expected):
    released = signature(lambda a, b=1, *, c=3: None)
    assert list(signature_breaks(released, signature(function))) == expected
