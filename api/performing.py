"""Running a handler and turning whatever comes of it into a reply, in a thread or in another process."""

import logging
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel

from ..core import InputError, Language, ZetaflowError, tr, use_language
from .etags import etag_of
from .operations import Call, Handler, Page, WouldComputeError
from .replies import File, RefusalError, Reply, document_reply, error_reply, fault, file_reply

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    handler: Handler
    call: Call[Any]
    language: Language
    gives_etag: bool
    names_a_resource: bool

    def perform(self) -> Reply:
        with use_language(self.language):
            try:
                return self._reply(self.handler(self.call))
            except ZetaflowError as error:
                if self.call.advice and type(error) is InputError:
                    error = InputError(*error.problems, *self.call.advice)
                return error_reply(error, names_a_resource=self.names_a_resource)
            except WouldComputeError:
                raise
            except MemoryError:
                return error_reply(
                    RefusalError("too-large", tr("The service has too little memory for this."))
                )
            except Exception:
                logger.exception("A request failed.")
                return error_reply(fault())

    def _reply(self, answer: BaseModel | File | Reply) -> Reply:
        if isinstance(answer, Reply):
            return answer
        if isinstance(answer, File):
            return file_reply(answer)
        headers = {"ETag": etag_of(answer)} if self.gives_etag else {}
        page = self.call.query
        if isinstance(page, Page) and page.offset + page.limit < getattr(answer, "total", 0):
            following = page.model_dump(exclude_unset=True) | {"offset": page.offset + page.limit}
            headers["Link"] = f'<?{urlencode(following)}>; rel="next"'
        return document_reply(answer, headers=headers)
