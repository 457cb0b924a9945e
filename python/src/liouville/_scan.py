"""One job at many values of its fields."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._comparison import Comparison
from ._document import Document, Json
from ._errors import FieldPath
from ._result import Result
from ._table import optional

if TYPE_CHECKING:
    import pandas
    import xarray

Answer = TypeVar("Answer", Result, Comparison)

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) +(\S.*)")


@dataclass(frozen=True)
class PointError:
    path: FieldPath
    message: str


@dataclass(frozen=True)
class ScanRun(Generic[Answer]):
    """One point of a scan. It has a `result` or an `error`."""

    values: dict[str, Any]
    result: Answer | None
    error: PointError | None


def _run(data: Json) -> ScanRun[Any]:
    if "error" in data:
        return ScanRun[Any](data["values"], None, PointError(tuple(data["error"]["path"]), data["error"]["message"]))
    answer = data["result"]
    return ScanRun[Any](data["values"], Comparison(answer) if "ranking" in answer else Result(answer), None)


def _labels(values: list[Any]) -> tuple[list[Any], str | None]:
    """Numbers, with the unit that they share, or else text."""
    if all(isinstance(value, int | float) for value in values):
        return values, None
    matches = [match for value in values if (match := _QUANTITY.fullmatch(str(value)))]
    if len(matches) == len(values) and len({match[2] for match in matches}) == 1:
        return [float(match[1]) for match in matches], matches[0][2]
    return [value if isinstance(value, str) else json.dumps(value) for value in values], None


def _shared_units(results: Iterable[Result]) -> dict[str, str]:
    units: dict[str, str] = {}
    for result in results:
        for name, unit in result.units.items():
            if units.setdefault(name, unit) != unit:
                raise ValueError(f"{name} is in {units[name]} at one point and in {unit} at another; give it one unit")
    return units


class Scan(Document, Generic[Answer]):
    """What `scan` gives. In `runs`, the last of the `fields` changes fastest."""

    def __init__(self, data: Json) -> None:
        super().__init__(data)
        self.fields: list[str] = data["fields"]
        self.runs: list[ScanRun[Answer]] = [_run(run) for run in data["runs"]]
        columns = {field: _labels([run.values[field] for run in self.runs]) for field in self.fields}
        self._labels = {field: labels for field, (labels, _) in columns.items()}
        self._units = {field: unit for field, (_, unit) in columns.items() if unit}

    def _answers(self) -> dict[tuple[Any, ...], Answer]:
        """By the labels of their points."""
        points = zip(zip(*self._labels.values(), strict=True), self.runs, strict=True)
        answers = {labels: run.result for labels, run in points if run.result is not None}
        if not answers:
            raise ValueError("no point of this scan has a result")
        return answers

    def to_pandas(self) -> pandas.DataFrame:
        """The points' own frames as one, with the scanned fields first in the index. Failed points are left out."""
        answers = self._answers()
        units = _shared_units(answer for answer in list[object](answers.values()) if isinstance(answer, Result))
        frames = {labels: answer.to_pandas() for labels, answer in answers.items()}
        frame: pandas.DataFrame = optional("pandas").concat(frames, names=self.fields)
        frame.attrs["units"] = self._units | units
        return frame

    def to_xarray(self) -> xarray.Dataset:
        """The points' own datasets as one, with a dimension for each scanned field. A failed point is NaN."""
        xr = optional("xarray")
        answers = self._answers()
        _shared_units([result for answer in answers.values() for result in _results_in(answer)])
        parts = {labels: answer.to_xarray() for labels, answer in answers.items()}
        for field in reversed(self.fields):
            rows: dict[tuple[Any, ...], list[xarray.Dataset]] = {}
            for (*outer, label), part in parts.items():
                rows.setdefault(tuple(outer), []).append(part.expand_dims({field: [label]}))
            parts = {outer: xr.concat(row, field, join="outer") for outer, row in rows.items()}
        dataset: xarray.Dataset = parts[()].reindex({f: list(dict.fromkeys(own)) for f, own in self._labels.items()})
        for field, unit in self._units.items():
            dataset[field].attrs["units"] = unit
        return dataset

    def __repr__(self) -> str:
        failed = sum(run.error is not None for run in self.runs)
        return f"<Scan over {' and '.join(self.fields)}: {len(self.runs)} points{f', {failed} failed' * bool(failed)}>"


def _results_in(answer: Result | Comparison) -> list[Result]:
    return [answer] if isinstance(answer, Result) else list(answer.results.values())
