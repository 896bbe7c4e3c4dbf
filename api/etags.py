"""ETags of stored components, projects and runs."""

from hashlib import sha256
from typing import TypeVar
from urllib.parse import quote

from pydantic import BaseModel

from ..core import tr
from .replies import RefusalError, Reply, document_reply

Stored = TypeVar("Stored", bound=BaseModel)


def etag_of(stored: BaseModel) -> str:
    """From the whole content: a version alone would repeat after a deletion or a restore."""
    return f'"{sha256(stored.model_dump_json().encode()).hexdigest()[:20]}"'


def created(stored: BaseModel, collection: str, name: str) -> Reply:
    return document_reply(
        stored, 201, {"ETag": etag_of(stored), "Location": f"{collection}/{quote(name, safe='')}"}
    )


def matched(stored: Stored, if_match: str | None) -> Stored:
    """`stored`, if it is what the client last saw. Pass its version on, and the store closes the race."""
    if if_match is None:
        message = tr("Fetch this first, and send its ETag in the If-Match header. Nothing was changed.")
        raise RefusalError("no-etag", message, "If-Match")
    # A proxy that compresses marks the tag as weak, and a shell easily drops its quotes.
    given = {tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")}
    if not given & {"*", etag_of(stored).strip('"')}:
        message = tr("This was changed elsewhere. Nothing was saved. Fetch it again and repeat the change.")
        raise RefusalError("stale", message, "If-Match")
    return stored
