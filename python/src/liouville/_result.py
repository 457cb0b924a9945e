"""The result of one run."""

import copy
from typing import Any, TypedDict

from ._document import Document, Json
from ._table import Named, Table


class _Always(TypedDict):
    trajectories: int
    maxEnergyDrift: float
    maxNormError: float
    hops: int
    frustratedHops: int
    unfinished: int
    warnings: list[str]


class Diagnostics(_Always, total=False):
    """How far a result can be trusted, under the names that the manual's page on results explains."""

    solver: str
    sampling: str
    evaporated: int
    step: float
    zeroBound: float
    modes: dict[str, int]
    noiseFrom: float
    errorEstimate: float
    grid: list[dict[str, float]]
    basis: dict[str, Any]
    hierarchy: dict[str, Any]
    mps: dict[str, int]
    packets: int
    coherenceLength: float
    fitResidual: float
    reorganization: list[dict[str, Any]]


# The short name, the full reference, and what in the result rests on it. `for` cannot be the name of an attribute.
Citation = TypedDict("Citation", {"name": str, "reference": str, "for": list[str]})


class Result(Table, Document):
    """What `run` gives: the main table, with further `tables`, the `diagnostics`, and the `job` with its defaults."""

    def __init__(self, data: Json) -> None:
        Table.__init__(self, data)
        Document.__init__(self, data)
        # A copy, since the natural way to the next job is to change this one.
        self.job: dict[str, Any] = copy.deepcopy(data["job"])
        self.tables: dict[str, Table] = Named({name: Table(own) for name, own in data.get("tables", {}).items()})
        self.diagnostics: Diagnostics = data["diagnostics"]
        self.citations: list[Citation] = data.get("citations", [])
