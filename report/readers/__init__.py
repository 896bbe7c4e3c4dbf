"""What the client and the installer are told, apart from how it is set on a page."""
