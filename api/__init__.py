"""The HTTP service: `zetaflow serve`, or `create_app()` in any ASGI server."""

from typing import TYPE_CHECKING

from ..core.lazy import on_first_use

if TYPE_CHECKING:
    from .app import create_app

__all__ = ["create_app"]

# A computing process does not load the web framework.
__getattr__ = on_first_use(__name__, __all__, "app")
