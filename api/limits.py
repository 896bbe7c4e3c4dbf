"""What one request may ask for. Others share the service, so these are tighter than the command line's."""

from ..core import Document, TooLargeError, tr

MB = 2**20


class Limits(Document):
    body_bytes: int = 8 * MB
    entry_bytes: int = 1 * MB
    backup_bytes: int = 32 * MB
    unpacked_bytes: int = 16 * MB
    rows: int = 50_000
    cells: int = 500_000
    values: int = 600_000
    aliased_values: int = 100_000
    sections: int = 50_000
    report_sections: int = 2_000
    samples: int = 20_000
    sampled_sections: int = 2_000_000
    page: int = 500
    upload_s: int = 60
    computation_s: int = 120
    waiting_short: int = 64
    waiting_long: int = 16
    waiting_store: int = 256


LIMITS = Limits()


def check_count(count: int, limit: int, what: str, where: str = "") -> None:
    """`what` is marked with `later`."""
    if count > limit:
        message = tr(
            "This is past the service's limit of {limit:,} {what}. The command line takes more.",
            limit=limit,
            what=tr(what),
        )
        raise TooLargeError.of("too-large", where, message)
