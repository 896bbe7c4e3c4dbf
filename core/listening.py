"""Where the app and the service listen."""

import socket

from .language import tr
from .problems import InputError


def url_of(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def check_can_listen(host: str, port: int) -> None:
    """Say why an address cannot be used, before a server fails on it in its own words."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        message = tr("Zetaflow cannot listen here: {reason}. Choose another --port or --host.", reason=reason)
        raise InputError.of("cannot-listen", url_of(host, port), message) from None
