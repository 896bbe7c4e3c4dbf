"""All that `design` uses of this package, beside the file's `model` and the `results`. It is not public."""

from .analysis.batch import solve_variants
from .analysis.energy import energy_result, pump_results
from .analysis.remembered import changes_since, value_remarks, values_in_use
from .analysis.solution import Solution
from .assembly.prepared import Network, all_faults, prepare, refuse
from .assembly.relaying import relaid
from .components.pipework.systems import system_of
from .components.pump import Drive, PumpKind
from .components.regulator import setting_range
from .formats.writing import to_data
from .naming import in_sections
from .pipeline import result_of
from .seam.kind import Item
from .seam.machines import Machine
from .seam.value_choice import NoValueError, stored_number
from .solver.laws import Laws
from .solver.steady import find_flows, find_variants
from .solver.system import Control, State, System
from .solver.topology import Streams
from .thermal.buoyancy import Buoyancy
from .thermal.duties import CLOSE_ENOUGH, USUAL_FLOOR_DROP_K
from .thermal.emitters import Emitter, Slab
from .thermal.heat import Heat
from .thermal.lowest_supply import LowestSupply

__all__ = [
    "CLOSE_ENOUGH",
    "USUAL_FLOOR_DROP_K",
    "Buoyancy",
    "Control",
    "Drive",
    "Emitter",
    "Heat",
    "Item",
    "Laws",
    "LowestSupply",
    "Machine",
    "Network",
    "NoValueError",
    "PumpKind",
    "Slab",
    "Solution",
    "State",
    "Streams",
    "System",
    "all_faults",
    "changes_since",
    "energy_result",
    "find_flows",
    "find_variants",
    "in_sections",
    "prepare",
    "pump_results",
    "refuse",
    "relaid",
    "result_of",
    "setting_range",
    "solve_variants",
    "stored_number",
    "system_of",
    "to_data",
    "value_remarks",
    "values_in_use",
]
