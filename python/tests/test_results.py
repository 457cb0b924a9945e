import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import liouville
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
POPULATION = "population.diabatic.0"


def test_series_are_arrays_with_units(result):
    np.testing.assert_allclose(result.series[POPULATION].mean, np.cos(0.7 * result.axis.values) ** 2, atol=1e-4)
    assert result.series[POPULATION].stderr.shape == (5,)
    assert result.series["energy"].unit == result.units["energy"] == "hartree"
    assert result.diagnostics["trajectories"] == 16
    assert result.citations[0]["name"] == "Ehrenfest 1927"
    assert result.tables["density.0"].at.value == 1
    assert result.version == liouville.__version__


def test_a_wrong_name_gets_the_nearest(result):
    with pytest.raises(KeyError, match="there is energy"):
        result.series["enrgy"]


def test_the_diagnostics_are_those_of_the_command():
    declared = (ROOT / "ts/job/result.ts").read_text().split("interface Diagnostics {")[1].split("\n}")[0]
    assert set(re.findall(r"^  (\w+)\??:", declared, re.MULTILINE)) == set(liouville.Diagnostics.__annotations__)


def test_pandas_and_xarray(result):
    frame, dataset = result.to_pandas(), result.to_xarray()
    energy = result.series["energy"]
    assert frame.loc[1.5, "energy"] == dataset["energy"].sel(time=1.5) == energy.mean[3]
    assert frame.loc[1.5, "energy.stderr"] == dataset["energy.stderr"].sel(time=1.5) == energy.stderr[3]
    assert frame.attrs["units"]["energy"] == dataset["energy"].units == energy.unit


def test_a_map_has_a_row_for_each_point_of_its_first_axis():
    table = liouville.Table(
        {
            "axis": {"name": "x", "unit": "bohr", "values": [0, 1]},
            "secondAxis": {"name": "p", "unit": "a.u.", "values": [5, 6, 7]},
            "series": {"w": {"mean": [0, 1, 2, 3, 4, 5], "stderr": [0] * 6}},
        }
    )
    assert table.series["w"].mean[1, 0] == table.to_pandas().loc[(1, 5), "w"] == 3
    assert table.to_xarray()["w"].sel(x=1, p=5) == 3


def test_a_missing_package_is_named(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ModuleNotFoundError, match="pip install xarray"):
        result.to_xarray()


def test_saving_and_loading(result, folder):
    result.save("result.json")
    assert liouville.load("result.json").to_dict() == result.to_dict()
    Path("job.json").write_text(json.dumps(result.job))
    with pytest.raises(liouville.LiouvilleError, match="is not the JSON of a result"):
        liouville.load("job.json")


def test_the_results_of_earlier_releases_load():
    saved = [path for path in (ROOT / "tests/saved").rglob("*.json") if '"diagnostics"' in path.read_text()]
    results = [path for path in saved if {"axis", "ranking", "runs"} & set(json.loads(path.read_text()))]
    assert results
    for path in results:
        assert liouville.load(path).to_xarray().data_vars


def test_plots(result, folder):
    figure = result.plot("energy.svg", series=["energy"], width=500)
    assert Path("energy.svg").read_text(encoding="utf-8") == figure.svg
    assert ElementTree.fromstring(figure.svg).get("width") == "500"
    with pytest.raises(liouville.JobError, match=r"^series: .*energy"):
        result.plot(series="enrgy")
    with pytest.raises(liouville.JobError, match=r"must end in \.svg"):
        result.plot("energy.png")
