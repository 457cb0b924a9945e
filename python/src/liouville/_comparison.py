"""One job by many methods."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._document import Document, Json
from ._result import Result
from ._table import Named, optional, some_of

if TYPE_CHECKING:
    import pandas
    import xarray

_SCORES = ("error", "max_error", "noise", "seconds")


@dataclass(frozen=True)
class Finished:
    method: str
    seconds: float
    result: Result


@dataclass(frozen=True)
class Ranked(Finished):
    error: float
    """The root mean square distance from the reference; without one, from the methods' median."""
    max_error: float
    noise: float
    """The `error` that sampling alone would give."""
    tied_with: list[str]


@dataclass(frozen=True)
class Spread:
    """The two methods that differ most, where there is no reference."""

    between: tuple[str, str]
    difference: float
    noise: float


@dataclass(frozen=True)
class Verdict:
    """Which methods have an error below `threshold`, and for which the noise leaves that open."""

    threshold: float
    good_enough: list[str]
    undecided: list[str]
    cheapest: str | None
    close: tuple[str, str] | None
    """The best two that the noise leaves in doubt."""
    trajectories: int | None
    """About how many would separate those two."""


def _verdict(data: Json) -> Verdict:
    close = data.get("close", {})
    pair = tuple(close["between"]) if close else None
    return Verdict(
        data["threshold"], data["goodEnough"], data["undecided"], data.get("cheapest"), pair, close.get("trajectories")
    )


def _finished(data: Json) -> tuple[str, float, Result]:
    return data["method"], data["seconds"], Result(data["result"])


class Comparison(Document):
    """What `compare` gives. `ranking` runs from the best method, and `results` has each method's result by name."""

    def __init__(self, data: Json) -> None:
        super().__init__(data)
        self.series: list[str] = data["series"]
        self.reference: Finished | None = Finished(*_finished(data["reference"])) if "reference" in data else None
        self.ranking: list[Ranked] = [
            Ranked(*_finished(own), own["error"], own["maxError"], own["noise"], own["tiedWith"])
            for own in data["ranking"]
        ]
        self.verdict: Verdict | None = _verdict(data["verdict"]) if "verdict" in data else None
        spread = data.get("spread")
        self.spread: Spread | None = (
            Spread(tuple(spread["between"]), spread["difference"], spread["noise"]) if spread else None
        )
        self.skipped: dict[str, str] = {own["method"]: own["reason"] for own in data["skipped"]}
        self.warnings: list[str] = data["warnings"]
        runs = [self.reference, *self.ranking]
        self.results: dict[str, Result] = Named({run.method: run.result for run in runs if run})

    def to_pandas(self) -> pandas.DataFrame:
        """The ranking: a row for each method, with `error`, `max_error`, `noise` and `seconds`."""
        pd = optional("pandas")
        frame: pandas.DataFrame = pd.DataFrame(
            {score: [getattr(run, score) for run in self.ranking] for score in _SCORES},
            index=pd.Index([run.method for run in self.ranking], name="method"),
        )
        return frame

    def to_xarray(self) -> xarray.Dataset:
        """All results along the dimension `methods`, and the ranking's columns. What a method lacks is NaN."""
        xr = optional("xarray")
        # Not `method`, which `sel` takes for an option of its own.
        parts = [result.to_xarray().expand_dims(methods=[method]) for method, result in self.results.items()]
        dataset: xarray.Dataset = xr.concat(parts, "methods", join="outer")
        runs = [run for run in (self.reference, *self.ranking) if run]
        for score in _SCORES:
            dataset[score] = ("methods", [getattr(run, score, float("nan")) for run in runs])
        return dataset

    def __repr__(self) -> str:
        against = self.reference.method if self.reference else "their median"
        return f"<Comparison against {against}: {some_of(f'{run.method} {run.error:.2g}' for run in self.ranking)}>"
