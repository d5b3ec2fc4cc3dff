"""Where the server and the debug adapter run. Nothing else starts a thread or a process."""

from typing import Any, Protocol


class Host(Protocol):
    async def call(self, job: str, **arguments: Any) -> Any:
        """The result of a method of `Jobs`. Cancelling this stops the job. Raises AtnError."""
