"""Where the service and the app listen, and who may use them: this computer's user, or the token's holder."""

import os
import re
import socket
from dataclasses import dataclass, field
from hmac import compare_digest
from ipaddress import ip_address

from .language import tr
from .problems import InputError, quoted

TOKEN_VARIABLE = "ZETAFLOW_TOKEN"

_HOST_AND_PORT = re.compile(r"(\[[0-9a-f:.]+\]|[a-z0-9.-]+)(?::[0-9]{1,5})?", re.IGNORECASE)


def is_loopback(address: str) -> bool:
    """No name is looked up: one that points to this computer today may point elsewhere tomorrow."""
    try:
        return ip_address(address.removeprefix("[").removesuffix("]")).is_loopback
    except ValueError:
        return address.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    """An empty token means that none is asked for, and that only loopback names are served."""

    token: str = field(default="", repr=False)

    @classmethod
    def on(cls, address: str = "localhost") -> "Access":
        """The rule for a server that listens on this address. A token that is set holds on loopback too."""
        token = os.environ.get(TOKEN_VARIABLE, "").strip()
        if not token and not is_loopback(address):
            message = tr(
                "Other computers can reach this address, so a token is required. "
                "Set ZETAFLOW_TOKEN to a long random text, or listen on 127.0.0.1."
            )
            raise InputError.of("token-required", quoted(address), message)
        return cls(token)

    def accepts_token(self, given: str) -> bool:
        return not self.token or compare_digest(_as_bytes(given.strip()), _as_bytes(self.token))

    def accepts_host(self, host_header: str) -> bool:
        """Stops a page whose own name has been pointed at this computer. Such a page lacks any token."""
        host = _HOST_AND_PORT.fullmatch(host_header)
        return bool(self.token) or (host is not None and is_loopback(host[1]))


def is_same_origin(origin_header: str, host_header: str) -> bool:
    """Whether a browser's request comes from a page of the server that it is sent to."""
    return origin_header.lower() in (f"{scheme}://{host_header.lower()}" for scheme in ("http", "https"))


def _as_bytes(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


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
