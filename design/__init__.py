"""From room loads to what can be bought and set: `design(load("house.yaml"))`."""

from .basis.circuits import circuit
from .part_load.profiles import Profile, load_profile, read_profile
from .pipeline import design, season
from .results import Comparison, DesignResult, SeasonResult
from .variants import compare

__all__ = [
    "Comparison",
    "DesignResult",
    "Profile",
    "SeasonResult",
    "circuit",
    "compare",
    "design",
    "load_profile",
    "read_profile",
    "season",
]
