"""Series along an axis, as NumPy arrays."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._document import Json

if TYPE_CHECKING:
    import pandas
    import xarray

_Entry = TypeVar("_Entry")
_MOST_NAMED = 8


def optional(name: str) -> Any:
    """The module of a package that liouville does not install."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise ModuleNotFoundError(f"to_{name}() needs {name}: pip install {name}", name=name) from None


def some_of(names: Iterable[str]) -> str:
    every = list(names)
    rest = len(every) - _MOST_NAMED
    return ", ".join(every[:_MOST_NAMED]) + (f" and {rest} more" if rest > 0 else "")


class Named(dict[str, _Entry]):
    """A dict that answers a wrong name with the nearest right ones."""

    def __missing__(self, name: str) -> NoReturn:
        from difflib import get_close_matches

        near = get_close_matches(str(name), self) or list(self)
        raise KeyError(f"no {name!r}; there is {some_of(near) or 'none'}")


@dataclass(frozen=True, eq=False)
class Axis:
    name: str
    unit: str
    values: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Series:
    """A value for each point of the axis. In a map, a row along the second axis for each."""

    mean: NDArray[np.float64]
    stderr: NDArray[np.float64]
    unit: str | None
    """`1` for a pure number. A result saved by an earlier release may lack it."""


@dataclass(frozen=True)
class Moment:
    name: str
    unit: str
    value: float


def _axis(data: Json) -> Axis:
    return Axis(data["name"], data["unit"], np.array(data["values"], dtype=float))


def _series(data: Json, shape: list[int]) -> Series:
    mean, stderr = (np.array(data[part], dtype=float).reshape(shape) for part in ("mean", "stderr"))
    return Series(mean, stderr, data.get("unit"))


class Table:
    """Series along one axis, or along two for a map."""

    def __init__(self, data: Json) -> None:
        self.axis: Axis = _axis(data["axis"])
        self.second_axis: Axis | None = _axis(data["secondAxis"]) if "secondAxis" in data else None
        self._axes = [self.axis, self.second_axis] if self.second_axis else [self.axis]
        shape = [len(axis.values) for axis in self._axes]
        self.series: dict[str, Series] = Named({name: _series(own, shape) for name, own in data["series"].items()})
        at = data.get("at")
        self.at: Moment | None = Moment(at["name"], at["unit"], at["value"]) if at else None
        self.xyz: str | None = data.get("xyz")

    @property
    def units(self) -> dict[str, str]:
        """Of the axes and the series, by name."""
        axes = {axis.name: axis.unit for axis in self._axes}
        return axes | {name: series.unit for name, series in self.series.items() if series.unit}

    def _columns(self) -> list[tuple[str, NDArray[np.float64], str | None]]:
        """Named as in the command's CSV."""
        return [
            (name + ending, values, series.unit)
            for name, series in self.series.items()
            for ending, values in (("", series.mean), (".stderr", series.stderr))
        ]

    def to_pandas(self) -> pandas.DataFrame:
        """The columns `NAME` and `NAME.stderr`, indexed by the axes. `attrs["units"]` has the units."""
        pd = optional("pandas")
        index = pd.MultiIndex.from_product([axis.values for axis in self._axes], names=[a.name for a in self._axes])
        frame: pandas.DataFrame = pd.DataFrame(
            {name: values.ravel() for name, values, _ in self._columns()},
            index=index if self.second_axis else index.get_level_values(0),
        )
        frame.attrs["units"] = self.units
        return frame

    def to_xarray(self) -> xarray.Dataset:
        """The variables `NAME` and `NAME.stderr` over the axes, each with the attribute `units`."""
        # A dataset has one set of names for its axes and its variables.
        dims = [f"{axis.name}.axis" if axis.name in self.series else axis.name for axis in self._axes]
        dataset: xarray.Dataset = optional("xarray").Dataset(
            {name: (dims, values.copy(), {"units": unit} if unit else {}) for name, values, unit in self._columns()},
            {dim: (dim, axis.values, {"units": axis.unit}) for dim, axis in zip(dims, self._axes, strict=True)},
        )
        return dataset

    def __repr__(self) -> str:
        axes = " by ".join(f"{len(axis.values)} points of {axis.name} ({axis.unit})" for axis in self._axes)
        return f"<{type(self).__name__} at {axes}: {some_of(self.series)}>"
