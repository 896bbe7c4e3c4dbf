"""What the store holds beside components: laboratory runs and projects."""

from datetime import datetime

from pydantic import Field, JsonValue

from ..core import Document


class RunSummary(Document):
    name: str
    experiment: str = Field(description="'imported' for values that came without their readings.")
    file_name: str = Field("", description="The name of the sheet of raw readings.")
    synthetic: bool = Field(False, description="The readings were simulated, not taken at a rig.")
    saved_at: datetime | None = None


class Run(RunSummary):
    """One reduced sheet of readings, with all that is needed to reduce it again."""

    options: dict[str, JsonValue] = Field(default_factory=dict)
    rig: dict[str, JsonValue] | None = None
    result: dict[str, JsonValue] = Field(default_factory=dict)
    components: list[str] = Field(default_factory=list, description="Those with a value from this run.")


class RunList(Document):
    runs: list[RunSummary]
    total: int


class ProjectSummary(Document):
    """One revision of a project, without its text."""

    name: str
    version: int = Field(description="The number of the revision, from 1.")
    saved_at: datetime
    note: str = ""


class Project(ProjectSummary):
    text: str = Field(description="The installation file, as YAML or JSON.")


class ProjectList(Document):
    projects: list[ProjectSummary]
    total: int


class RevisionList(Document):
    revisions: list[ProjectSummary]
    total: int


class StoreSummary(Document):
    """Where a store is, and how much it holds."""

    location: str
    schema_revision: str
    builtin_components: int
    own_components: int
    own_values: int
    runs: int
    projects: int
    revisions: int
    drafts: int
    set_aside: str = Field("", description="Where a restore has put a damaged store.")
