"""What results, comparisons and scans share: their JSON, and the command's picture of it."""

import copy
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._command import call, flags, listed
from ._errors import JobError

FilePath = str | os.PathLike[str]
Json = dict[str, Any]


@dataclass(frozen=True)
class Figure:
    """A picture, which a notebook shows."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


class Document:
    def __init__(self, data: Json) -> None:
        self._data = data
        self.version: str = data["version"]

    def to_dict(self) -> Json:
        """A copy of the JSON that the command gave."""
        return copy.deepcopy(self._data)

    def save(self, file: FilePath) -> None:
        """Writes that JSON, which `liouville.load` and the command `liouville plot` read."""
        Path(file).write_text(json.dumps(self._data) + "\n", encoding="utf-8")

    def plot(
        self,
        file: FilePath | None = None,
        *,
        series: str | Sequence[str] | None = None,
        table: str | None = None,
        at: float | str | None = None,
        width: int | None = None,
    ) -> Figure:
        """The picture that `liouville plot` draws. It is also saved, if a `file` that ends in .svg is given."""
        if file is not None and Path(file).suffix.lower() != ".svg":
            raise JobError(["file"], f'"{os.fspath(file)}" must end in .svg; pictures are saved as SVG')
        options = flags(series=listed(series), table=table, at=at, width=width)
        figure = Figure(call(["plot", "-", *options], json.dumps(self._data)).text)
        if file is not None:
            Path(file).write_text(figure.svg, encoding="utf-8")
        return figure

    def _repr_svg_(self) -> str | None:
        try:
            return self.plot().svg
        except JobError:
            # With nothing to draw, the notebook shows the text.
            return None
