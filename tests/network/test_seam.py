import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from textwrap import dedent

import numpy as np
from pytest import approx
from support.networks import installation, link, pipe

from zetaflow.core.units import L_H
from zetaflow.network import prepare
from zetaflow.network.solver.steady import find_flows, find_variants
from zetaflow.network.solver.system import Control
from zetaflow.physics.liquids import water

ROOT = Path(__file__).parents[2]
TRY_THE_NEW_KIND = """
import json
from zetaflow.design import design
from zetaflow.network import convert, example_text, loads, solve
from zetaflow.report import schematic

loop = loads("sections: [{id: pump, pump: {flow_l_h: 500}}, {id: filter, cartridge_kpa: 8}]")
result = solve(loads(convert(loop, "loop.xlsx").content, "loop.xlsx"))
house = design(loads(example_text("house").replace("id: main,", "id: main, cartridge_kpa: 2,")))
print(json.dumps({
    "pump_pa": result.pumps[0].pressure_pa,
    "parts": [[part.id, part.loss_pa] for part in result.sections[1].parts],
    "bill": {material.name: material.quantity for material in house.bill.materials},
    "drawing": schematic(loop),
}))
"""


def test_the_manuals_recipe_adds_a_kind_with_one_module_and_one_line(tmp_path):
    copy = tmp_path / "zetaflow"
    for package in (path.parent for path in ROOT.glob("*/__init__.py")):
        shutil.copytree(package, copy / package.name)
    recipe = re.search(r"```py\n(.*?)   ```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.S)[1]
    (copy / "network/components/cartridge.py").write_text(dedent(recipe), "utf-8")
    kinds = copy / "network/components/__init__.py"
    listed = kinds.read_text("utf-8").replace("    PumpKind,\n", "    CartridgeKind,\n    PumpKind,\n")
    kinds.write_text("from .cartridge import CartridgeKind\n" + listed, "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", TRY_THE_NEW_KIND], env=environment, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    found = json.loads(run.stdout)
    assert found["pump_pa"] == approx(4000)
    assert found["parts"] == [["cartridge", approx(4000)]]
    assert found["bill"]["Cartridge filter"] == 1
    assert "Cartridge filter" in found["drawing"]


def test_a_section_with_hot_water_loses_what_it_would_in_a_hot_installation():
    sections = {"id": "pump", "pump": {"flow_l_h": 200}}, {"id": "pipe", **pipe(13, 1), "zeta": 3}
    cold, hot = (prepare(installation(*sections, temperature_c=c)).system.laws for c in (20, 70))
    density, viscosity = np.full((2, 1), water(70).density_kg_m3), np.full((2, 1), water(70).viscosity_pa_s)
    flow = np.full((2, 1), 200 * L_H)
    same_mass = flow * density / water(20).density_kg_m3
    heated = cold.with_properties(density, viscosity)
    assert heated.drop(same_mass).value_pa == approx(hot.drop(flow).value_pa)
    assert heated.pipe_drop(same_mass)[1, 0] == approx(191, abs=1)  # Colebrook, by hand


class HoldsAFlow(Control):
    """Throttles the last section until it passes 300 L/h."""

    def unsettled(self, state):
        return np.abs(state.flow_m3_s / (300 * L_H) - 1) > 1e-6

    def adjusted(self, system, state):
        excess = (state.flow_m3_s[[1]] / (300 * L_H)) ** 2 - 1
        return system.with_laws(system.laws.with_resistance([1], system.laws.resistance[[1]] * excess))


def test_the_outer_loop_runs_a_control_until_it_settles_alone_and_in_a_batch():
    loop = installation(link("pump", "a", "b", pump={"head_m": 2}), link("valve", "b", "a", kv=2))
    system = replace(prepare(loop).system, controls=[HoldsAFlow])
    state = find_flows(system)
    assert state.flow_m3_s[:, 0] / L_H == approx([300, 300])
    faster = system.with_laws(system.laws.scaled(speed=np.array([[1.0, 1.5, 2.0]])))
    variants = find_variants(faster, state.flow_m3_s.repeat(3, axis=1))
    assert not variants.alone
    assert [variants.state(at).flow_m3_s[1, 0] / L_H for at in range(3)] == approx([300] * 3)
