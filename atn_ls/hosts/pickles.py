"""What passes between the server and its worker: pickles, each after its length."""

import pickle
import struct
from typing import Any, NamedTuple

LENGTH = struct.Struct("!Q")
CANCEL = "cancel"


class Request(NamedTuple):
    number: int
    job: str
    arguments: dict[str, Any]


class Reply(NamedTuple):
    number: int
    result: Any = None
    error: str | None = None


def packed(message: Request | Reply) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)) + data
