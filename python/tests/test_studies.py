import liouville
import numpy as np
import pytest

POPULATION = "population.diabatic.0"


def test_compare(rabi, folder):
    methods = ["ehrenfest", {"name": "fssh", "frustrated": "reverse"}]
    liouville.compare(rabi, methods, series=[POPULATION], workers=1).save("comparison.json")
    comparison = liouville.load("comparison.json")
    assert comparison.reference.method == "exact"
    assert len(comparison.ranking) == 2
    assert comparison.to_pandas().loc["ehrenfest", "error"] < 1e-3
    dataset = comparison.to_xarray()
    np.testing.assert_allclose(dataset[POPULATION].sel(methods="exact"), np.cos(0.7 * dataset.time) ** 2, atol=1e-3)
    assert dataset["error"].sel(methods="ehrenfest") == comparison.to_pandas().loc["ehrenfest", "error"]


def test_an_unknown_method(rabi):
    with pytest.raises(liouville.JobError, match=r"^methods.*fssh") as caught:
        liouville.compare(rabi, ["fsh"])
    assert caught.value.path[0] == "methods"


@pytest.fixture
def spin():
    bath = {"modes": 2, "kondo": 0}
    return {"model": {"name": "spin-boson", "bath": bath}, "time": {"end": 1, "points": 3}, "trajectories": 8}


def test_a_scan_of_two_fields(spin, folder):
    over = {"model.bias": np.array([0.5, 0]), "model.tunneling": {"from": 0.2, "to": 0.4, "points": 3}}
    liouville.scan({**spin, "method": "ehrenfest"}, over, workers=1).save("scan.json")
    scan = liouville.load("scan.json")
    assert scan.runs[2].values == {"model.bias": 0.5, "model.tunneling": 0.4}
    dataset = scan.to_xarray()
    assert dataset[POPULATION].dims == ("model.bias", "model.tunneling", "time")
    assert list(dataset["model.bias"]) == [0.5, 0]
    unbiased = dataset[POPULATION].sel({"model.bias": 0})
    np.testing.assert_allclose(unbiased, np.cos(unbiased["model.tunneling"] * unbiased.time) ** 2, atol=1e-4)
    assert scan.to_pandas().loc[(0.5, 0.4, 1), POPULATION] == scan.runs[2].result.series[POPULATION].mean[-1]


def test_a_failed_point_leaves_the_others(rabi):
    with pytest.warns(liouville.LiouvilleWarning, match="width"):
        scan = liouville.scan(rabi, {"initial.nuclei.width": ["0.5 bohr", "-1 bohr"]}, workers=1)
    assert scan.runs[1].error.path[:3] == ("initial", "nuclei", "width")
    dataset = scan.to_xarray()
    assert dataset["initial.nuclei.width"].units == "bohr"
    assert list(dataset[POPULATION].isel(time=0).isnull()) == [False, True]


@pytest.mark.filterwarnings("ignore:.*has no unit")
def test_points_in_different_units_are_not_joined(rabi):
    scan = liouville.scan(rabi, {"time.end": ["0.05 fs", 2]}, workers=1)
    for join in (scan.to_pandas, scan.to_xarray):
        with pytest.raises(ValueError, match=r"time is in fs at one point and in a\.u\."):
            join()


def test_a_scan_of_comparisons(rabi):
    scan = liouville.scan(rabi, {"initial.nuclei.position": [0.5, 1]}, methods=["ehrenfest"], workers=1)
    assert scan.to_pandas().loc[(1, "ehrenfest"), "error"] == scan.runs[1].result.ranking[0].error
    assert scan.to_xarray()["error"].dims == ("initial.nuclei.position", "methods")
    assert "ehrenfest" in scan.plot().svg


@pytest.mark.parametrize(
    ("over", "message", "path"),
    [
        ({"time.edn": [1, 2]}, 'Did you mean "end"', ("time", "edn")),
        ({"time.end": 1}, "must be a list", ("over", "time.end")),
        ({"time.end": []}, "must not be empty", ("over", "time.end")),
    ],
)
def test_a_bad_scan(rabi, over, message, path):
    with pytest.raises(liouville.JobError, match=message) as caught:
        liouville.scan(rabi, over)
    assert caught.value.path == path
