"""Opening the store and looking components up."""

import os
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ...core import NotFoundError
from ..builtin import seeds_digest
from ..ids import loose_id
from ..model import Component, ComponentList, Kind
from ..search_text import search_terms
from .codec import decode_components, select_components, unknown_component
from .database import SCHEMA_REVISION, Database, StoreError, locate

if TYPE_CHECKING:
    from .drafts import Drafts
    from .entries import Entries
    from .projects import Projects
    from .runs import Runs

_MOST_CACHED = 5000


def open_catalogue(url: str | None = None) -> "Catalogue":
    """The store at `url` or ZETAFLOW_DB (a SQLAlchemy URL or a path), else the one in the user's data folder.

    It is created, migrated and seeded as needed. Opening it again is cheap.
    """
    catalogue = _catalogue_at(locate(url), os.getpid())
    if not _is_current(catalogue.database):
        from .upgrade import bring_up_to_date

        bring_up_to_date(catalogue.database)
    return catalogue


@lru_cache(maxsize=16)
def _catalogue_at(location: Path | str, process: int) -> "Catalogue":
    """One for each process: a forked worker must not share its parent's connections."""
    return Catalogue(Database(location))


def _is_current(database: Database) -> bool:
    try:
        rows = database.rows("SELECT version_num, value FROM alembic_version, store_fact WHERE key = 'seeds'")
    except StoreError:
        return False  # empty or out of reach; upgrading tells which
    return [tuple(row) for row in rows] == [(SCHEMA_REVISION, seeds_digest())]


class _Known:
    """What has been read of the components since their last change. Each read opens the database anew."""

    def __init__(self, database: Database, change: str) -> None:
        self.database, self.change = database, change
        self.components: dict[str, Component | None] = {}  # None where there is no such id

    def find(self, ids: Iterable[str]) -> dict[str, Component]:
        wanted = dict.fromkeys(ids)
        unread = [id for id in wanted if id not in self.components]
        read: dict[str, Component | None] = dict.fromkeys(unread)
        for query, parameters in select_components(unread):
            read.update(decode_components(self.database.rows(query, parameters)))
        self.components.update(read)
        return {id: component for id in wanted if (component := self.components[id])}

    @cached_property
    def spellings(self) -> dict[str, list[str]]:
        """The ids that each loose spelling fits."""
        spellings: dict[str, list[str]] = {}
        for (id,) in self.database.rows("SELECT id FROM component"):
            spellings.setdefault(loose_id(id), []).append(id)
        return spellings


class Catalogue:
    """The components of one store. Threads may share it, and it sees what other processes write."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self._known = _Known(database, "")

    def get(self, id: str) -> Component:
        if component := self.find_typed([id]).get(id):
            return component
        raise self.not_found(id)

    def find(self, ids: Iterable[str]) -> dict[str, Component]:
        """The components with these ids, in the order asked; unknown ids are left out."""
        return self._current().find(ids)

    def find_typed(self, ids: Collection[str]) -> dict[str, Component]:
        """As `find`, but an id may differ in case, spaces or ×, if it fits a single component."""
        known = self._current()
        found = known.find(ids)
        missing = (id for id in ids if id not in found)
        meant = {
            id: alike[0] for id in missing if len(alike := known.spellings.get(loose_id(id[:200]), [])) == 1
        }
        components = known.find(meant.values())
        return found | {typed: components[id] for typed, id in meant.items() if id in components}

    def ids(self, kind: Kind | None = None) -> list[str]:
        return self._matching("", kind, None, None, None)

    def search(
        self,
        text: str = "",
        kind: Kind | None = None,
        series: str | None = None,
        *,
        own: bool | None = None,
        measured: bool | None = None,
        limit: int | None = None,
        offset: int = 0,
    ) -> list[Component]:
        """Components whose id, kind, names, maker or series hold every word of `text`; built-in ones first.

        Trade words count for the catalogue's own.
        `own` asks for those that users added or gave a value, `measured` for those with a measured value.
        """
        page = self.page(text, kind, series, own=own, measured=measured, limit=limit, offset=offset)
        return page.components

    def page(
        self,
        text: str = "",
        kind: Kind | None = None,
        series: str | None = None,
        *,
        own: bool | None = None,
        measured: bool | None = None,
        limit: int | None = None,
        offset: int = 0,
    ) -> ComponentList:
        """As `search`, with the number of matches on all pages."""
        ids = self._matching(text, kind, series, own, measured)
        return ComponentList(components=list(self.find(ids[offset:][:limit]).values()), total=len(ids))

    def change_mark(self) -> str:
        """Text that differs after every change to a component, for keying caches."""
        rows = self.database.rows("SELECT value FROM store_fact WHERE key = 'change'")
        return "".join(row[0] for row in rows)

    def not_found(self, id: str) -> NotFoundError:
        return unknown_component(id, self.ids())

    # These import SQLModel, which a command that only looks components up never pays for.

    @cached_property
    def entries(self) -> "Entries":
        """Adds, edits and deletes users' components and values."""
        from .entries import Entries

        return Entries(self.database)

    @cached_property
    def runs(self) -> "Runs":
        from .runs import Runs

        return Runs(self.database)

    @cached_property
    def projects(self) -> "Projects":
        from .projects import Projects

        return Projects(self.database)

    @cached_property
    def drafts(self) -> "Drafts":
        from .drafts import Drafts

        return Drafts(self.database)

    def _current(self) -> _Known:
        known, change = self._known, self.change_mark()
        if change != known.change or len(known.components) > _MOST_CACHED:
            known = self._known = _Known(self.database, change)
        return known

    def _series_named(self, typed: str) -> str:
        known = [name for (name,) in self.database.rows("SELECT DISTINCT series FROM component")]
        alike = (name for name in known if loose_id(name) == loose_id(typed[:200]))
        return typed if typed in known else next(alike, typed)

    def _matching(
        self, text: str, kind: Kind | None, series: str | None, own: bool | None, measured: bool | None
    ) -> list[str]:
        if series is not None and not series.isprintable():
            return []
        position_of = "instr" if self.database.path else "strpos"
        holds = f"{position_of}(search_text || ' ' || form, :{{}}) > 0".format
        conditions: list[str] = []
        parameters: dict[str, str] = {}
        for index, spellings in enumerate(search_terms(text)):
            named = {f"word{index}_{at}": spelling for at, spelling in enumerate(spellings)}
            conditions.append(f"({' OR '.join(map(holds, named))})")
            parameters |= named
        if kind is not None:
            conditions.append("kind = :kind")
            parameters["kind"] = kind
        if series is not None:
            conditions.append("series = :series")
            parameters["series"] = self._series_named(series)
        with_value = "id IN (SELECT component_id FROM component_value v WHERE {})".format
        for asked, condition in (
            (own, f"(NOT builtin OR {with_value('NOT v.builtin')})"),
            (measured, with_value("v.origin = 'measured'")),
        ):
            if asked is not None:
                conditions.append(condition if asked else f"NOT {condition}")
        query = f"SELECT id FROM component WHERE {' AND '.join(conditions) or 'TRUE'}"
        return [row[0] for row in self.database.rows(f"{query} ORDER BY builtin DESC, position", parameters)]
