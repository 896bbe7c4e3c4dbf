"""The service's state, and the store as a whole."""

from importlib.metadata import version

from pydantic import Field

from ...catalogue import open_catalogue
from ...catalogue.records import StoreSummary
from ...catalogue.storage.backup import backup, restore_over, summarise
from ...core import Document, Input
from ..limits import LIMITS, Limits
from ..operations import Body, Call, Group, NoQuery
from ..replies import File

group = Group("Service and store", "Health, limits, backup and restore.")

_VERSION = version("zetaflow")


class Health(Document):
    version: str


class RestoreQuery(Input):
    force: bool = Field(False, description="Replace the data that the store holds.")


@group("GET", "/v1/health")
def get_health(call: Call[NoQuery]) -> Health:
    """Answers 200 while the store is in reach."""
    open_catalogue()
    return Health(version=_VERSION)


@group("GET", "/v1/limits")
def get_limits(call: Call[NoQuery]) -> Limits:
    """What one request may ask for, and how many may wait."""
    return LIMITS


@group("GET", "/v1/store")
def get_store(call: Call[NoQuery]) -> StoreSummary:
    """Where the store is and what it holds."""
    return summarise(open_catalogue())


@group("GET", "/v1/store/backup", gives=("db",), long_from_bytes=0)
def back_up_store(call: Call[NoQuery]) -> File:
    """Everything in the store at one moment. Others may keep working."""
    return File("zetaflow-backup.db", backup(open_catalogue()))


@group(
    "POST", "/v1/store/restore", body=Body("A backup.", limit_bytes=LIMITS.backup_bytes), long_from_bytes=0
)
def restore_store(call: Call[RestoreQuery]) -> StoreSummary:
    """Make the store hold what a backup holds: all of it, or nothing."""
    return restore_over(call.body.data, call.body.name, replace=call.query.force)
