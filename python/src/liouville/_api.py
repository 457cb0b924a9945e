"""`run`, `compare`, `scan` and `load`: each turns its arguments into those of one command."""

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, overload

from ._command import call, flags, listed
from ._comparison import Comparison
from ._document import FilePath, Json
from ._encode import encode, plain
from ._errors import JobError, LiouvilleError, LiouvilleWarning
from ._progress import Progress, reporting
from ._result import Result
from ._scan import Scan

Job = Mapping[str, Any] | FilePath
Engine = Literal["wasm", "ts"]
Methods = str | Sequence[str | Mapping[str, Any]]
Names = str | Sequence[str]

_FORMAT = 1
_RANGE = ("from", "to", "points")


def _ask(command: str, job: Job, options: list[str], progress: Progress) -> Json:
    if isinstance(job, Mapping):
        source, given = "-", encode(job)
    elif isinstance(job, str | os.PathLike):
        source, given = os.fspath(job), ""
    else:
        raise JobError((), f"a job is a dict, or the path of a job file, and not of the type {type(job).__name__}")
    with reporting(progress) as on_progress:
        output = call([command, "--format=json", *options, "--", source], given, on_progress)
    for warning in output.warnings:
        warnings.warn(warning, LiouvilleWarning, stacklevel=3)
    return dict(json.loads(output.text))


def _path(file: FilePath | None) -> str | None:
    return None if file is None else os.fspath(file)


def _methods(methods: Methods | None) -> str | None:
    """The inside of a list, as the flag has it."""
    return methods if methods is None or isinstance(methods, str) else encode(list(methods), ("methods",))[1:-1]


def _over(field: str, given: object) -> str:
    values = plain(given, ("over", field))
    if isinstance(values, list):
        return f"--over={field}={json.dumps(values)}"
    if isinstance(values, dict) and set(values) == set(_RANGE):
        return f"--over={field}={':'.join(str(values[part]) for part in _RANGE)}"
    raise JobError(("over", field), 'must be a list, an array, or a dict of "from", "to" and "points"')


def run(
    job: Job,
    *,
    workers: int | None = None,
    engine: Engine | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress = None,
) -> Result:
    """Runs a job: a dict, which may hold NumPy arrays, complex numbers and paths, or the path of a job file.

    `workers` is the number of threads, by default every core. With a `checkpoint`, the work is saved there as it goes,
    and resumed from there. `progress` is True or False for a bar, or a function of the share that is done.
    """
    return Result(_ask("run", job, flags(workers=workers, engine=engine, checkpoint=_path(checkpoint)), progress))


def compare(
    job: Job,
    methods: Methods | None = None,
    *,
    series: Names | None = None,
    time_limit: float | None = None,
    good_enough: float | None = None,
    workers: int | None = None,
    engine: Engine | None = None,
    progress: Progress = None,
) -> Comparison:
    """Runs a job by the `methods`, by default all that apply, and ranks them against the exact answer.

    `series` are those to compare. `time_limit` is in seconds, for each method. `good_enough` is the error that the
    verdict accepts. The other arguments are those of `run`.
    """
    options = flags(methods=_methods(methods), series=listed(series), time_limit=time_limit, good_enough=good_enough)
    comparison = Comparison(_ask("compare", job, options + flags(workers=workers, engine=engine), progress))
    if not comparison.results:
        reasons = (f"\n  {method}: {reason}" for method, reason in comparison.skipped.items())
        raise LiouvilleError(f"No method gave a result.{''.join(reasons)}")
    return comparison


@overload
def scan(
    job: Job,
    over: Mapping[str, Any],
    *,
    methods: None = None,
    series: Names | None = None,
    workers: int | None = None,
    engine: Engine | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress = None,
) -> Scan[Result]: ...


@overload
def scan(
    job: Job,
    over: Mapping[str, Any],
    *,
    methods: Methods,
    series: Names | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    engine: Engine | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress = None,
) -> Scan[Comparison]: ...


def scan(
    job: Job,
    over: Mapping[str, Any],
    *,
    methods: Methods | None = None,
    series: Names | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    engine: Engine | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress = None,
) -> Scan[Any]:
    """Runs a job at each value of one field or two, as in `over={"model.bias": [0, 0.2]}`.

    A field's values are a list, an array, or `{"from": 0, "to": 1, "points": 11}`. With `methods`, each point is a
    comparison. A point that fails gives a warning, and the others are kept. See `run` and `compare` for the rest.
    """
    if not isinstance(over, Mapping) or not over:
        raise JobError(["over"], 'must name one or two fields, as in {"model.bias": [0, 0.2]}')
    options = [
        *(_over(field, values) for field, values in over.items()),
        *flags(methods=_methods(methods), series=listed(series), time_limit=time_limit),
        *flags(workers=workers, engine=engine, checkpoint=_path(checkpoint)),
    ]
    return Scan(_ask("scan", job, options, progress))


def load(file: FilePath) -> Result | Comparison | Scan[Any]:
    """Reads what `save` wrote, or the command with `--format json`."""
    content = Path(file).read_bytes()
    try:
        data = json.loads(content)
        if data.get("format", _FORMAT) == _FORMAT:
            return Scan[Any](data) if "runs" in data else Comparison(data) if "ranking" in data else Result(data)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise LiouvilleError(f"{os.fspath(file)}: is not the JSON of a result, a comparison or a scan") from error
    raise LiouvilleError(f"{os.fspath(file)}: has the format {data['format']}, and results have {_FORMAT}")
