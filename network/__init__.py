"""Installations and their solution: `solve(load("house.yaml"))`."""

from .analysis.batch import Batch, solve_batch, solve_flows
from .analysis.rooms import room_loads
from .assembly.prepared import Network, prepare
from .formats.conversion import convert
from .formats.examples import example_names, example_text
from .formats.loading import load, loads
from .model.installation import Installation
from .pipeline import solve
from .results import Result
from .room_results import LoadsResult

__all__ = [
    "Batch",
    "Installation",
    "LoadsResult",
    "Network",
    "Result",
    "convert",
    "example_names",
    "example_text",
    "load",
    "loads",
    "prepare",
    "room_loads",
    "solve",
    "solve_batch",
    "solve_flows",
]
