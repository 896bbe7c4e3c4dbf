import ast
import re
import sys
import tomllib
from collections import Counter
from importlib import import_module
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
PACKAGES = sorted(f"zetaflow.{path.parent.name}" for path in ROOT.glob("*/__init__.py"))
SOURCES = [path for package in ROOT.glob("*/__init__.py") for path in package.parent.rglob("*.py")]
MOST_FILES_IN_A_FOLDER = 16


def test_every_package_is_built_and_held_to_its_layer():
    assert sorted(PROJECT["tool"]["setuptools"]["packages"]) == PACKAGES
    assert PROJECT["tool"]["importlinter"]["root_packages"] == PACKAGES


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_exists(package):
    module = import_module(package)
    assert [name for name in getattr(module, "__all__", ()) if not hasattr(module, name)] == []


def top_level_imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


def project_name(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def test_every_third_party_import_is_declared():
    declared = {project_name(requirement) for requirement in PROJECT["project"]["dependencies"]}
    provided = {
        module
        for module, projects in packages_distributions().items()
        if declared & {project_name(project) for project in projects}
    }
    imported = {module for path in SOURCES for module in top_level_imports(path)}
    assert "numpy" in imported
    assert imported - provided - sys.stdlib_module_names - {"zetaflow"} == set()


def test_every_dependency_has_a_lower_bound_for_ci_to_install():
    requirements = PROJECT["project"]["dependencies"]
    assert [text for text in requirements if not re.match(r"[\w.-]+>=\d", text)] == []


def test_no_source_folder_is_crowded():
    counts = Counter(str(path.parent.relative_to(ROOT)) for path in SOURCES if path.name != "__init__.py")
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES_IN_A_FOLDER} == {}
