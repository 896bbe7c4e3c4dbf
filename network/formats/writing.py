"""An installation written as YAML or JSON, holding only what differs from the defaults."""

import json
from typing import Any

from ..model.installation import FORMAT, Installation

_FIRST_KEYS = ("id", "at", "from", "to")


def to_data(installation: Installation) -> dict[str, Any]:
    data = _tidy(installation.model_dump(mode="json", exclude_defaults=True))
    if "currency" in data.get("energy", {}) and "price_per_kwh" in installation.energy.model_fields_set:
        data["energy"]["price_per_kwh"] = _tidy(installation.energy.price_per_kwh)  # the default is in złoty
    for key in ("energy", "design"):
        if data.get(key) == {}:
            del data[key]
    sections = data.pop("sections", [])
    remembered = {"designed_with": data.pop("designed_with")} if "designed_with" in data else {}
    return {"format": FORMAT, **data, "sections": sections, **remembered}


def to_json(installation: Installation) -> str:
    return json.dumps(to_data(installation), ensure_ascii=False, indent=1) + "\n"


def to_yaml(installation: Installation) -> str:
    """One line a room, a section and a node. Comments of the file that it was read from are not kept."""
    lines = []
    for key, value in to_data(installation).items():
        if key in ("rooms", "sections"):
            lines += [f"{key}:", *(f"  - {_flow(entry)}" for entry in value)] if value else []
        elif key == "nodes":
            lines += ["nodes:", *(f"  {_flow([name])[1:-1]}: {_flow(node)}" for name, node in value.items())]
        else:
            lines.append(_flow({key: value})[1:-1])
    return "\n".join(lines) + "\n"


def _flow(value: dict[str, Any] | list[str]) -> str:
    import yaml

    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    text: str = yaml.dump(
        value, None, dumper, default_flow_style=True, sort_keys=False, allow_unicode=True, width=2**30
    )
    return text.strip()


def _tidy(value: Any) -> Any:
    """Ids and ends first, and whole numbers without a decimal point."""
    if isinstance(value, dict):
        return {key: _tidy(value[key]) for key in (*(key for key in _FIRST_KEYS if key in value), *value)}
    if isinstance(value, list):
        return [_tidy(entry) for entry in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
