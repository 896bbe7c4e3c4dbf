"""Who may use the service and the app: this computer's user, or else whoever holds the token."""

import os
import re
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
