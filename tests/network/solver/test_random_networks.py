import random
import weakref

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from support.networks import flows, imbalances, random_network

from zetaflow.core import InputError
from zetaflow.core.memory import bulk_allocation
from zetaflow.network import prepare, solve, solve_batch, solve_flows
from zetaflow.network.formats.loading import from_data


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_mass_and_every_loop_balance(first):
    for seed in range(first, first + 50):
        data = random_network(seed)
        result = solve(from_data(data), curves=False)
        assert max(imbalances(result)) < 1e-6, seed
        assert result.residuals.mass_kg_s < 1e-6
        for written, section in zip(data["sections"], result.sections, strict=True):
            assert not (written.get("check") and section.flow_l_h < 0), seed
            assert not (written.get("closed") and section.flow_l_h != 0), seed


def test_order_and_direction_of_sections_change_nothing():
    for seed in range(60):
        data, rng = random_network(seed), random.Random(seed)
        expected = flows(solve(from_data(data), curves=False))
        rng.shuffle(data["sections"])
        for section in data["sections"]:
            if not (section.get("check") or section.get("pump")) and rng.random() < 0.5:
                section["from"], section["to"] = section["to"], section["from"]
                expected[section["id"]] *= -1
        assert flows(solve(from_data(data), curves=False)) == approx(expected, rel=1e-5, abs=1e-3), seed


def test_slopes_match_finite_differences():
    for seed in range(20):
        laws = prepare(from_data(random_network(seed))).system.laws
        rng = np.random.default_rng(seed)
        flow = rng.choice([-1, 1], laws.resistance.shape) * 10 ** rng.uniform(-7, -3, laws.resistance.shape)
        step = 1e-4 * np.abs(flow)
        difference = (laws.drop(flow + step).value_pa - laws.drop(flow - step).value_pa) / (2 * step)
        assert laws.drop(flow).slope_pa_s_m3 == approx(difference, rel=1e-3, abs=10)


def test_the_graph_holds_every_section_as_an_edge_of_its_own():
    data = random_network(3)
    graph = prepare(from_data(data)).graph
    assert sorted(graph.edges(keys=True)) == sorted((s["from"], s["to"], s["id"]) for s in data["sections"])


def test_groups_are_the_components_that_scipy_finds():
    for seed in range(30):
        network = prepare(from_data(random_network(seed, most_nodes=80) | {"nodes": {}}))
        joining = np.random.default_rng(seed).random(len(network.links)) < 0.5
        system, shape = network.system, [len(network.node_ids)] * 2
        kept = coo_array((np.ones(joining.sum()), (system.start[joining], system.end[joining])), shape)
        assert system.groups(joining).tolist() == connected_components(kept, directed=False)[1].tolist()


def scaled(section, minor, length, speed):
    section = dict(section)
    for key, factor in (("zeta", minor), ("kv", minor**-0.5), ("length_m", length)):
        if key in section:
            section[key] *= factor
    if pump := section.get("pump"):
        key = next(iter(pump))
        section["pump"] = (
            pump | {"speed": speed} if key == "curve" else {key: pump[key] * speed ** (1 + (key == "head_m"))}
        )
    return section


def test_a_batch_gives_what_the_variants_give_when_written_out_one_by_one():
    for seed in range(25):
        data, rng = random_network(seed, most_nodes=12), np.random.default_rng(seed)
        minor, length, speed = rng.uniform(0.4, 1.9, (3, 4, len(data["sections"])))
        batch = solve_batch(
            prepare(from_data(data)), minor_scale=minor, friction_scale=length, pump_speed=speed
        )
        for row in range(4):
            sections = list(map(scaled, data["sections"], minor[row], length[row], speed[row]))
            alone = solve(from_data(data | {"sections": sections}), curves=False)
            assert batch.flow_l_h[row] == approx(list(flows(alone).values()), rel=1e-5, abs=1e-3), seed
            assert batch.power_w[row] == approx(alone.energy.power_w, rel=1e-5, abs=1e-6), seed


def test_a_batch_of_several_passes_follows_the_affinity_laws():
    sections = [{"id": "pump", "pump": {"curve": [[0, 6], [1000, 5], [2000, 2]]}}, {"id": "load", "kv": 2}]
    network, speeds = prepare(from_data({"sections": sections})), np.linspace(0.2, 1.5, 20_001)
    batch = solve_batch(network, pump_speed=speeds[:, None])
    np.testing.assert_allclose(batch.flow_l_h[:, 1], speeds * solve_flows(network)[1], rtol=1e-6)
    with pytest.raises(InputError, match="shape"):
        solve_batch(network, minor_scale=np.ones((5, 3)))


def test_a_dropped_network_is_freed_without_the_cycle_collector():
    with bulk_allocation():
        network = prepare(from_data(random_network(0)))
        graph = weakref.ref(network.graph)
        assert solve(network).model_dump_json()
        del network
        assert graph() is None
