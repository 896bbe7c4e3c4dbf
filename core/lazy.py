"""A package's public names, imported on first use so that start-up stays short."""

from collections.abc import Callable, Collection
from importlib import import_module


def on_first_use(package: str, names: Collection[str], *modules: str) -> Callable[[str], object]:
    """A `__getattr__` for the package, which looks for these names in its modules, in the order given."""

    def find(name: str) -> object:
        for module in modules if name in names else ():
            if hasattr(loaded := import_module(f"{package}.{module}"), name):
                return getattr(loaded, name)
        raise AttributeError(name)

    return find
