"""The store of components, their values, laboratory runs and projects."""

from .comparison import ComparedValue, Comparison, compare, compare_values
from .model import Component, ComponentList, Value
from .records import Project, Run
from .storage.database import StoreError
from .storage.store import Catalogue, open_catalogue

__all__ = [
    "Catalogue",
    "ComparedValue",
    "Comparison",
    "Component",
    "ComponentList",
    "Project",
    "Run",
    "StoreError",
    "Value",
    "compare",
    "compare_values",
    "open_catalogue",
]
