"""Installations and their solution: `solve(load("house.yaml"))`."""

from .analysis.batch import Batch, solve_batch, solve_flows
from .assembly.prepared import Network, prepare
from .formats.conversion import convert
from .formats.examples import example_names, example_text
from .formats.loading import load, loads
from .model.installation import Installation
from .pipeline import solve
from .results import Result

__all__ = [
    "Batch",
    "Installation",
    "Network",
    "Result",
    "convert",
    "example_names",
    "example_text",
    "load",
    "loads",
    "prepare",
    "solve",
    "solve_batch",
    "solve_flows",
]
