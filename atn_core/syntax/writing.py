"""The one place where text replaces a file."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from io import FileIO
from typing import IO, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.syntax.files import reason_of
from atn_core.syntax.source import Source

#: A file stands for contents that are too large for memory.
_Data: TypeAlias = bytes | IO[bytes]


def write_source(source: Source, text: str) -> None:
    """Replaces the file of `source` with `text`, in the encoding that it had."""
    try:
        data = source.mark + text.encode(source.encoding)
        with open(source.path, "rb") as file:
            saved = file.read().removeprefix(source.mark).decode(source.encoding, "ignore")
    except UnicodeEncodeError as error:
        raise AtnError(
            f"cannot write {source.path}: {source.encoding} has no {error.object[error.start]!r}; "
            "save the file as UTF-8 first"
        ) from None
    except OSError as error:
        raise AtnError(f"cannot write {source.path}: {reason_of(error)}") from None
    if saved not in (source.text, text):
        raise AtnError(f"{source.path} changed after it was read, so it is left as it is")
    write_atomically(source.path, data)


def write_atomically(path: str, data: _Data) -> None:
    """Leaves the old text or the whole new one. The file keeps its owner, permissions and links."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # such as /dev/null, which must not be replaced
                device.writelines(_pieces(data))
            return
        require_writable(path)
        target = os.path.realpath(path)
        if not _replace(target, data):
            _overwrite(target, data)
    except (OSError, ValueError) as error:
        raise AtnError(f"cannot write {path}: {reason_of(error)}") from None


def require_writable(path: str) -> None:
    """The system lets root write anything, and anyone replace a file in a folder of theirs."""
    if os.path.exists(path) and not (os.stat(path).st_mode & 0o200 and os.access(path, os.W_OK)):
        raise AtnError(f"cannot write {path}: it is read-only")


def _replace(target: str, data: _Data) -> bool:
    """Puts a new file in its place in one step. False if that could not be the same file."""
    old = os.stat(target) if os.path.exists(target) else None
    if old and old.st_nlink > 1:
        return False
    temporary = os.path.join(os.path.dirname(target), f".atn-{os.urandom(4).hex()}.tmp")
    try:
        with FileIO(temporary, "x") as file:
            if old:
                new = os.stat(temporary)
                if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                    os.chown(temporary, old.st_uid, old.st_gid)
                import shutil  # slow to load, and most commands write nothing

                shutil.copystat(target, temporary)
                os.utime(temporary)
            _fill(file, data)
        os.replace(temporary, target)
    except PermissionError:
        if not old:
            raise
        return False  # the file is another user's, or the folder is
    finally:
        with suppress(OSError):
            os.remove(temporary)
    return True


def _overwrite(target: str, data: _Data) -> None:
    """Writes into the file itself, with a copy of the old text on disk until that is done."""
    import tempfile

    folder, name = os.path.split(target)
    with FileIO(target, "r+") as file:
        old = file.readall()
        handle, copy = tempfile.mkstemp(
            ".old", f"{name[:40]}.", folder if os.access(folder, os.W_OK) else None
        )
        is_whole = True
        try:
            with FileIO(handle, "w") as spare:
                _fill(spare, old)
            try:
                is_whole = False
                _fill(file, data)
                is_whole = True
            finally:
                if not is_whole:
                    _fill(file, old)
                    is_whole = True
        except OSError as error:
            if is_whole:
                raise
            message = f"cannot write {target}: {reason_of(error)}; its old text is in {copy}"
            raise AtnError(message) from None
        finally:
            if is_whole:
                os.remove(copy)


def _pieces(data: _Data) -> Iterable[bytes]:
    if isinstance(data, bytes):
        return [data]
    data.seek(0)
    return iter(lambda: data.read(2**20), b"")


def _fill(file: FileIO, data: _Data) -> None:
    """Cuts the file short last, so that the old text still has its room if this fails."""
    file.seek(0)
    for piece in _pieces(data):
        rest = memoryview(piece)
        while rest:
            rest = rest[file.write(rest) :]
    file.truncate()
    os.fsync(file.fileno())
