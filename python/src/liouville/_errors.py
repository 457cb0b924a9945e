"""What the package raises and warns with."""

import json
import re
from collections.abc import Iterable

FieldPath = tuple[str | int, ...]


class LiouvilleError(Exception):
    """The command failed. Every error of this package is one."""

    # For tracebacks, which would show the private module.
    __module__ = "liouville"


class NodeError(LiouvilleError):
    """Node.js is missing or too old."""

    __module__ = "liouville"


class JobError(LiouvilleError, ValueError):
    """The job or an option is at fault: `path` leads to the field, and `reason` says what is wrong with it."""

    __module__ = "liouville"

    def __init__(self, path: Iterable[str | int], reason: str, message: str | None = None) -> None:
        self.path: FieldPath = tuple(path)
        self.reason = reason
        self._message = message or (f"{_spelt(self.path)}: {reason}" if self.path else reason)
        # All three, so that the error survives pickling on its way out of a process pool.
        super().__init__(self.path, reason, message)

    def __str__(self) -> str:
        return self._message


class LiouvilleWarning(UserWarning):
    """A reason to doubt a job or its result."""


def _spelt(path: FieldPath) -> str:
    steps = (f".{key}" if re.fullmatch(r"[^\W\d][\w-]*", str(key)) else f"[{json.dumps(key)}]" for key in path)
    return "".join(steps).removeprefix(".")
