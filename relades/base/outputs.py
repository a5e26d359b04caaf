"""Writes a file in place of another: only once it is whole, and never in place of an input."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from .errors import ReladesError
from .files import PathLike, noted_inputs


def is_same_file(one: PathLike, other: PathLike) -> bool:
    """Under whatever names, and also if there is no such file yet. A terminal or a pipe is no file."""
    try:
        return os.path.samefile(one, other) and os.path.isfile(one)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def refuse_input(output: PathLike, updating: bool = False) -> None:
    """Refuses a file that the command has read. One that it is `updating` was read under that very name."""
    for name in noted_inputs():
        if is_same_file(output, name) and not (updating and name == os.fspath(output)):
            known_as = "" if name == os.fspath(output) else f" as {name}"
            raise ReladesError(
                f"{output} will not be written, because this command reads it{known_as}. Name another file."
            )


def require_writable(path: Path) -> None:
    """Replacing a file takes only the right to write its folder, so its own protection is checked here."""
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def copy_permissions(old: Path, new: Path) -> None:
    """Its mode, and its group, owner and access list as far as this user may give them."""
    try:
        state = old.stat()
    except FileNotFoundError:
        return
    for owner, group in ((-1, state.st_gid), (state.st_uid, -1)):
        with suppress(OSError, AttributeError):
            os.chown(new, owner, group)
    with suppress(OSError, AttributeError):
        os.setxattr(new, "system.posix_acl_access", os.getxattr(old, "system.posix_acl_access"))
    with suppress(PermissionError):  # not every file system has modes
        new.chmod(stat.S_IMODE(state.st_mode))


@contextmanager
def replacing(output: PathLike, encoding: str = "utf-8", updating: bool = False) -> Iterator[TextIO]:
    """A link is written through, and a device or a pipe is written to directly."""
    refuse_input(output, updating)
    try:
        if os.path.exists(output) and not os.path.isfile(output):
            with open(output, "w", encoding=encoding, errors="replace", newline="") as file:
                yield file
            return
        with suppress(FileNotFoundError):
            os.stat(output)  # fails for links that go round in a circle
        require_writable(path := Path(os.path.realpath(output)))
        draft = path.with_name(f".{path.name[:50]}.{os.urandom(4).hex()}")
        draft.touch(0o600 if path.exists() else 0o666, exist_ok=False)
        try:
            with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
                yield file
            copy_permissions(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ReladesError(f"Cannot write {output}: {error.strerror}.") from None
