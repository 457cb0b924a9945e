"""Python's values as the JSON of a job."""

import json
import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import FieldPath, JobError

# No job comes near it, but one that holds itself has no end.
_DEEPEST = 64


def encode(value: object, path: FieldPath = ()) -> str:
    return json.dumps(plain(value, path))


def plain(value: Any, path: FieldPath = ()) -> Any:
    """The value in JSON's types. What has no such form is a `JobError` at its place."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise JobError(path, f"must be a finite number, not {value}")
        return value
    if value is None or isinstance(value, str | int):
        return value
    if len(path) > _DEEPEST:
        raise JobError(path[:1], "is nested too deeply, or holds itself")
    if isinstance(value, complex):
        real, imaginary = plain(value.real, path), plain(value.imag, path)
        return {"re": real, "im": imaginary} if imaginary else real
    if isinstance(value, os.PathLike):
        name = os.fsdecode(value)
        is_name = bool(path) and str(path[-1]).split(".")[-1] == "file"
        return name if is_name else {"file": name}
    if isinstance(value, Mapping):
        return {str(key): plain(entry, (*path, str(key))) for key, entry in value.items()}
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
        return [plain(entry, (*path, index)) for index, entry in enumerate(value)]
    if hasattr(value, "__array__"):
        return _plain_array(value, path)
    raise JobError(path, f"a job cannot hold a value of the type {type(value).__name__}")


def _plain_array(value: Any, path: FieldPath) -> Any:
    # Those of pint, astropy and xarray would otherwise pass for atomic units.
    if hasattr(value, "unit") or hasattr(value, "units"):
        raise JobError(path, 'has a unit that would be lost; write numbers with theirs as text, such as "0.1 eV"')
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise JobError(path, "has masked entries")
    array = np.asarray(value)
    if array.dtype.kind not in "biufcUO":
        raise JobError(path, f"a job cannot hold values of the type {array.dtype}")
    if array.dtype.kind in "fc":
        array = array.astype(float if array.dtype.kind == "f" else complex)
    if array.dtype.kind in "biuf" and np.isfinite(array).all():
        return array.tolist()
    return plain(array.tolist(), path)
