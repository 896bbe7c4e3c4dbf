"""Reading a user's file within a limit, and writing one whole or not at all."""

import errno
import os
import re
import secrets
import sys
from collections.abc import Iterable
from pathlib import Path

from .language import later, tr
from .problems import InputError, TooLargeError

DISK_FULL = later("The disk is full. Free some space and try again.")


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


def shown_name(name: str | Path) -> str:
    """A file's name as text that can be printed and stored, even if its bytes are not UTF-8."""
    return re.sub("[\ud800-\udfff]", "\N{REPLACEMENT CHARACTER}", str(name))


def read_bytes(path: str | Path, limit_bytes: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            check_size(os.fstat(file.fileno()).st_size, limit_bytes, shown_name(path))  # a pipe shows none
            data = file.read(limit_bytes + 1)
    except FileNotFoundError:
        message = tr("There is no such file. Check the name and the folder.")
        raise InputError.of("no-file", shown_name(path), message) from None
    except OSError as error:
        message = tr("The file cannot be read: {reason}.", reason=error.strerror)
        raise InputError.of("unreadable", shown_name(path), message) from None
    check_size(len(data), limit_bytes, shown_name(path))
    return data


def check_size(size_bytes: int, limit_bytes: int, where: str) -> None:
    if size_bytes > limit_bytes:
        message = tr("The file is larger than the limit of {limit:g} MB.", limit=limit_bytes / 2**20)
        raise TooLargeError.of("too-large", where, message)


def check_output(path: str | Path, inputs: Iterable[Path | None] = (), *, overwrite: bool) -> None:
    """Refuse a name before any work is done. Even `overwrite` spares the inputs, devices and folders."""
    if any(source and _is_same_file(path, source) for source in inputs):
        code, message = "output-is-input", tr("This is the input, which would be lost. Choose another name.")
    elif os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 (these never raise)
        code, message = "unwritable", tr("This is a folder or a device. Name a file.")
    elif os.path.lexists(path) and not overwrite:
        code = "file-exists"
        message = tr("The file exists. Choose another name, or add --force to replace it.")
    else:
        return
    raise InputError.of(code, shown_name(path), message)


def _is_same_file(one: str | Path, other: Path) -> bool:
    try:
        return other.samefile(one)
    except OSError:
        return False


def write_bytes(path: str | Path, data: bytes, *, overwrite: bool) -> None:
    """Write through a temporary file, so that a failure leaves the old content in place."""
    check_output(path, overwrite=overwrite)
    target = Path(path)
    temporary = target.parent / f".zetaflow-{secrets.token_hex(4)}.tmp"
    try:
        try:
            with temporary.open("xb") as file:
                if target.exists():
                    temporary.chmod(target.stat().st_mode & 0o777)  # a private file stays private
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        message = tr("The file cannot be written: {reason}.", reason=error.strerror)
        message = tr(DISK_FULL) if is_disk_full(error) else message
        raise InputError.of("unwritable", shown_name(path), message) from None


def keep_stdout() -> int:
    """A descriptor of the real output. What a compiled library prints, as HiGHS may, goes to stderr instead.

    It holds for the whole process, so only the code that starts one calls it.
    """
    kept = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return kept
