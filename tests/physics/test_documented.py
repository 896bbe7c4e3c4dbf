"""Every public formula keeps the convention that the docstring of `zetaflow.physics` states."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

from zetaflow import physics

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(physics.__path__, "zetaflow.physics.")
]


def public_members(owner, module):
    for name, member in vars(owner).items():
        # A property or a cache stands for the function inside it.
        for wrapped in ("fget", "func", "__wrapped__"):
            member = getattr(member, wrapped, member)
        is_own = getattr(member, "__module__", None) == module.__name__
        if is_own and not name.startswith("_") and not getattr(member, "__isabstractmethod__", False):
            yield member


def formulas():
    """Each function and method, with the docstring of its class."""
    for module in MODULES:
        for member in public_members(module, module):
            if inspect.isfunction(member):
                yield pytest.param(member, "", id=f"{module.__name__}.{member.__name__}")
            elif inspect.isclass(member):
                for method in filter(inspect.isfunction, public_members(member, module)):
                    yield pytest.param(method, member.__doc__ or "", id=method.__qualname__)


def missing_parts(function, class_doc=""):
    own = function.__doc__ or ""
    both = f"{inspect.cleandoc(own)}\n\n{inspect.cleandoc(class_doc)}"
    checked = [example.source for example in doctest.DocTestParser().get_examples(both) if example.want]
    found = {
        "equation": re.search("[=≤≥]", re.split(r"\n\s*\n|Range:|Source:|>>>", own)[0]),
        "range": re.search(r"^Range: \S", both, re.MULTILINE),
        "source": re.search(r"^Source: \S", both, re.MULTILINE),
        "doctest": any(re.search(rf"\b{function.__name__}\b", source) for source in checked),
    }
    return [part for part, present in found.items() if not present]


@pytest.mark.parametrize(("function", "class_doc"), list(formulas()))
def test_a_formula_states_its_equation_range_source_and_example(function, class_doc):
    assert missing_parts(function, class_doc) == []


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_examples_run(module):
    assert doctest.testmod(module, verbose=False).failed == 0


def test_the_search_reaches_sub_packages_caches_and_properties():
    names = {case.values[0].__qualname__ for case in formulas()}
    assert {"colebrook", "water", "joukowsky_pa", "Surge.period_s", "Gas.density_kg_m3"} <= names


def test_a_formula_with_words_alone_lacks_everything():
    def area():
        """The area.

        >>> 1 + 1 == 2
        True
        """

    assert missing_parts(area) == ["equation", "range", "source", "doctest"]
