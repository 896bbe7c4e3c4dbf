"""Reading an installation, with all its problems reported at once."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...catalogue import Catalogue
from ...core import MOST_PROBLEMS, InputError, Problem, TooLargeError, listed, tr
from ...core.files import check_size, read_bytes, shown_name
from ...core.memory import bulk_allocation
from ...core.quantities.conversion import currency_code
from ...core.validation import Fault, KeyPath, check, input_error
from ...core.yaml_text import parse
from ..assembly.prepared import all_faults
from ..model.installation import MOST_SECTIONS, Installation
from ..model.places import Origin, place
from .references import with_names_matched

MOST_BYTES = 100 * 2**20

# These do not follow from a key having been left out, so they hold in a section with other faults too.
_INDEPENDENT_CODES = ("unknown-component", "wrong-kind", "duplicate-id", "same-ends")


def load(path: str | Path, catalogue: Catalogue | None = None) -> Installation:
    """Read an installation file."""
    return loads(read_bytes(path, MOST_BYTES), shown_name(path), catalogue)


@bulk_allocation()
def loads(content: bytes | str, name: str = "", catalogue: Catalogue | None = None) -> Installation:
    """Read an installation from a file's content. `name` tells its format, and appears in messages."""
    content = content.encode(errors="replace") if isinstance(content, str) else content
    check_size(len(content), MOST_BYTES, name)
    if name.lower().endswith(".inp"):
        from .epanet.reading import read_inp

        return from_data(*read_inp(content, name), catalogue)
    if name.lower().endswith((".xlsx", ".xlsm", ".xls", ".ods")) or content.startswith(b"PK\x03\x04"):
        from .workbook.reading import read_installation

        data, origin, problems = read_installation(content, name)
        return from_data(data, origin, catalogue, problems)
    parsed = parse(content, name)
    origin = Origin(partial(parsed.lines.place, name))  # it keeps the lines, and lets go of the data
    return from_data(parsed.data, origin, catalogue, parsed.problems)


def from_data(
    data: object,
    origin: Origin | None = None,
    catalogue: Catalogue | None = None,
    earlier: Sequence[Problem] = (),
) -> Installation:
    """An installation from plain data. The catalogue is asked only to complete a list of problems."""
    _check_outline(data, origin.locate(()) if origin else "", earlier)
    checked = check(Installation, data)
    data, faults = checked.data, checked.faults
    if checked.model:
        installation = with_names_matched(_in_currency(checked.model, checked.currencies, faults))
        if not earlier and not faults:
            installation._origin = origin
            return installation

    def where(path: KeyPath) -> str:
        return place(path, origin, lambda index: _written_id(data, index))

    faults = sorted(dict.fromkeys([*faults, *_further_faults(data, faults, catalogue)]), key=_file_order)
    raise InputError(*earlier, *input_error(faults, where).problems)


def _in_currency(installation: Installation, typed: set[str], faults: list[Fault]) -> Installation:
    """A currency typed with the prices is the installation's, unless that names another."""
    energy = installation.energy
    named = typed | ({currency_code(energy.currency)} if "currency" in energy.model_fields_set else set())
    if len(named) > 1:
        message = tr("The prices are in several currencies: {names}. Use one.", names=listed(sorted(named)))
        faults.append(Fault(("energy", "currency"), "currency", message))
    elif typed and currency_code(energy.currency) not in typed:
        return installation.model_copy(update={"energy": energy.model_copy(update={"currency": min(typed)})})
    return installation


def _check_outline(data: Any, where: str, earlier: Sequence[Problem]) -> None:
    if not isinstance(data, dict):
        message = tr(
            "This is not an installation: it has no keys such as 'sections'. "
            "'zetaflow init' writes an example."
        )
        raise InputError(*earlier, Problem(code="not-an-installation", where=where, message=message))
    if isinstance(data.get("sections"), list) and len(data["sections"]) > MOST_SECTIONS:
        message = tr("There are more than {limit:,} sections.", limit=MOST_SECTIONS)
        raise TooLargeError.of("too-large", where, message)


def _written_id(data: Any, index: int) -> object:
    section = data["sections"][index]
    return (
        section.get("id") if isinstance(section, dict) and isinstance(section.get("id"), str | int) else None
    )


def _file_order(fault: Fault) -> int:
    return fault.path[1] if len(fault.path) > 1 and isinstance(fault.path[1], int) else -1


def _further_faults(data: Any, faults: list[Fault], catalogue: Catalogue | None) -> Iterable[Fault]:
    """What the later checks find once the wrong keys are set aside."""
    if len(faults) > MOST_PROBLEMS or not isinstance(data.get("sections"), list):
        return []
    spoiled = {_owner(fault.path) for fault in faults}
    rest = {key: value for key, value in data.items() if (key,) not in spoiled}
    rest["sections"] = [
        _salvaged(section, index, faults) if ("sections", index) in spoiled else section
        for index, section in enumerate(data["sections"])
    ]
    try:
        installation = with_names_matched(Installation.model_validate(rest))
    except ValidationError:
        return []
    if spoiled & {("layout",), ("plant",)} or any(
        f.path[2:] in ((), ("from",), ("to",)) and f.path[1:] for f in faults
    ):
        spoiled |= {("layout",), ("plant",), ("nodes",)}
    further = all_faults(installation, catalogue)
    if spoiled & {("rooms",), ("building",)}:
        further = [fault for fault in further if fault.code != "unknown-room"]
    return [
        fault for fault in further if _owner(fault.path) not in spoiled or fault.code in _INDEPENDENT_CODES
    ]


def _owner(path: KeyPath) -> KeyPath:
    """The section that a key belongs to, or else its top-level key."""
    return path[:2] if path[:1] == ("sections",) else path[:1]


def _salvaged(section: Any, index: int, faults: list[Fault]) -> dict[str, Any]:
    wrong = {fault.path[2:3] for fault in faults if _owner(fault.path) == ("sections", index)}
    kept = (
        {key: value for key, value in section.items() if (key,) not in wrong}
        if isinstance(section, dict)
        else {}
    )
    if ("parts",) in wrong and isinstance(section["parts"], dict):
        kept["parts"] = {
            name: 1 for name in list(section["parts"])[:200] if 0 < len(str(name).strip()) <= 200
        }
    return {"id": f"#{index + 1}"} | kept
