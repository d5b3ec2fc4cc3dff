"""The one place where text replaces a file."""

import os
import stat

from atn_core.errors import AtnError
from atn_core.syntax.files import reason_of
from atn_core.syntax.source import Source


def write_source(source: Source, text: str) -> None:
    """Replaces the file of `source` with `text`, in the encoding that it had."""
    try:
        data = source.mark + text.encode(source.encoding)
    except UnicodeEncodeError as error:
        raise AtnError(
            f"cannot write {source.path}: {source.encoding} has no {error.object[error.start]!r}; "
            "save the file as UTF-8 first"
        ) from None
    write_atomically(source.path, data)


def write_atomically(path: str, data: bytes) -> None:
    """Leaves either the old file or the whole new one, with its permissions and links."""
    target = os.path.realpath(path)
    temporary = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # such as /dev/stdout, which must not be replaced
                device.write(data)
            return
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    except OSError as error:
        raise AtnError(f"cannot write {path}: {reason_of(error)}") from None
    finally:
        if os.path.exists(temporary):
            os.remove(temporary)
