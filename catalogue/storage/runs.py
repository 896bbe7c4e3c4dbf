"""Laboratory runs: the raw readings, the rig and the result behind each measured value."""

import json
from collections.abc import Sequence

from sqlalchemy import Connection, delete, insert, select

from ...core import ConflictError, NotFoundError, quoted, suggestion, tr
from ...core.files import check_size
from ..checks import LONGEST_NAME, check_name, checked, storable
from ..model import Component
from ..records import Run, RunList, RunSummary
from .database import Database
from .entries import with_values
from .tables import RUNS, VALUES
from .usage import check_run_unused
from .writing import now, read_components, write_components

IMPORTED = "imported"
MAX_RUN_BYTES = 64 * 2**20

_SUMMARY = [RUNS.c[name] for name in RunSummary.model_fields]
_JSON_FIELDS = ("options", "rig", "result")


class Runs:
    def __init__(self, database: Database) -> None:
        self._database = database

    def save(
        self, run: Run, sheet: bytes, measured: Sequence[Component] = (), *, replace: bool = False
    ) -> Run:
        """Store a run with its sheet and its values, all or nothing.

        Each of `measured` holds only the run's values; its description is used where its id is new.
        """
        check_name(run.name)
        with self._database.write() as connection:
            if connection.scalar(select(RUNS.c.name).where(RUNS.c.name == run.name)) is not None:
                if not replace:
                    message = tr(
                        "A run of this name is already saved. Choose another name, "
                        "or add --replace to save over it."
                    )
                    raise ConflictError.of("name-taken", quoted(run.name), message)
                _remove(connection, run.name)
            insert_run(connection, run, sheet)
            write_components(connection, _with_run_values(connection, run, measured))
            return _read(connection, run.name)

    def get(self, name: str) -> Run:
        with self._database.snapshot() as connection:
            return _read(connection, name)

    def sheet(self, name: str) -> bytes:
        """The file of raw readings, byte for byte; empty for an imported run."""
        with self._database.snapshot() as connection:
            _read(connection, name)
            return bytes(connection.execute(select(RUNS.c.sheet).where(RUNS.c.name == name)).scalar_one())

    def page(self, *, limit: int | None = None, offset: int = 0) -> RunList:
        """The newest first."""
        query = select(*_SUMMARY).order_by(RUNS.c.saved_at.desc(), RUNS.c.name)
        with self._database.snapshot() as connection:
            rows = connection.execute(query).mappings().all()
        return RunList(runs=[RunSummary(**row) for row in rows[offset:][:limit]], total=len(rows))

    def delete(self, name: str, *, force: bool = False) -> Run:
        """Delete a run and the values measured in it. One that a saved project uses needs `force`."""
        with self._database.write() as connection:
            run = _read(connection, name)
            if not force:
                check_run_unused(connection, name, read_components(connection, run.components).values())
            _remove(connection, name)
            return run


def insert_run(connection: Connection, run: Run, sheet: bytes) -> None:
    documents = {field: json.dumps(getattr(run, field)) for field in _JSON_FIELDS}
    check_size(len(sheet) + sum(map(len, documents.values())), MAX_RUN_BYTES, quoted(run.name))
    connection.execute(
        insert(RUNS).values(
            name=run.name,
            experiment=storable(run.experiment)[:LONGEST_NAME],
            file_name=storable(run.file_name)[-LONGEST_NAME:],
            synthetic=run.synthetic,
            saved_at=now(),
            sheet=sheet,
            **documents,
        )
    )


def _with_run_values(connection: Connection, run: Run, measured: Sequence[Component]) -> list[Component]:
    marks = {"run": run.name, "synthetic": run.synthetic, "builtin": False}
    components = read_components(connection, {component.id for component in measured})
    for component in measured:
        base = components.get(component.id) or component.model_copy(update={"values": (), "builtin": False})
        values = [value.model_copy(update=marks) for value in component.values]
        components[component.id] = with_values(base, [*base.values, *values])
    return [checked(component) for component in components.values()]


def _measured_ids(connection: Connection, name: str) -> list[str]:
    return sorted(connection.scalars(select(VALUES.c.component_id).where(VALUES.c.run == name).distinct()))


def _read(connection: Connection, name: str) -> Run:
    query = select(*_SUMMARY, *(RUNS.c[field] for field in _JSON_FIELDS)).where(RUNS.c.name == name)
    row = connection.execute(query).mappings().first() if name.isprintable() else None
    if row is None:
        hint = suggestion(name, connection.scalars(select(RUNS.c.name)))
        message = tr("No run {name} is saved.", name=quoted(name)) + hint
        raise NotFoundError.of("unknown-run", "", message)
    documents = {field: json.loads(row[field]) for field in _JSON_FIELDS}
    return Run.model_validate({**row, **documents, "components": _measured_ids(connection, name)})


def _remove(connection: Connection, name: str) -> None:
    components = read_components(connection, _measured_ids(connection, name)).values()
    write_components(connection, [with_values(c, [v for v in c.values if v.run != name]) for c in components])
    connection.execute(delete(RUNS).where(RUNS.c.name == name))
