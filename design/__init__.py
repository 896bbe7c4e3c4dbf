"""From room loads to what can be bought and set: `design(load("house.yaml"))`."""

from .basis.circuits import circuit
from .part_load.profiles import Profile, load_profile, read_profile
from .pipeline import design, season
from .results import Comparison, DesignResult, SeasonResult
from .variants import compare
from .year.weather import Weather, load_weather, read_weather

__all__ = [
    "Comparison",
    "DesignResult",
    "Profile",
    "SeasonResult",
    "Weather",
    "circuit",
    "compare",
    "design",
    "load_profile",
    "load_weather",
    "read_profile",
    "read_weather",
    "season",
]
