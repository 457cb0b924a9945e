"""What goes into a job, and what comes of a bad one."""

import pickle
from pathlib import Path

import liouville
import numpy as np
import pytest
import xarray as xr
from liouville._encode import plain


def test_arrays_complex_numbers_and_paths(folder):
    Path("modes.csv").write_text("frequency (au),coupling.0.0 (au)\n1,0\n")
    job = {
        "model": {
            "name": "vibronic",
            "hamiltonian": np.array([[0, 0.7], [0.7, 0]], complex),
            "modes": Path("modes.csv"),
        },
        "method": "exact",
        "initial": {"amplitudes": np.array([1, 1j]) / np.sqrt(2)},
        "time": {"end": np.float32(2), "points": np.int64(5)},
    }
    result = liouville.run(job, workers=np.int64(1))
    expected = (1 + np.sin(1.4 * result.axis.values)) / 2
    np.testing.assert_allclose(result.series["population.diabatic.0"].mean, expected, atol=1e-4)


def test_other_values():
    given = {"a": (np.True_, range(2)), "b": {"file": Path("b.csv")}, "c": np.array(["1 eV"]), "d": np.longdouble(1)}
    assert plain(given) == {"a": [True, [0, 1]], "b": {"file": "b.csv"}, "c": ["1 eV"], "d": 1}


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (np.array([[0, 1], [np.nan, 0]]), "model.x[1][0]: must be a finite number, not nan"),
        (complex(0, np.inf), "model.x: must be a finite number, not inf"),
        ({1, 2}, "model.x: a job cannot hold a value of the type set"),
        (np.ma.array([1, 2], mask=[0, 1]), "model.x: has masked entries"),
        (np.timedelta64(1, "fs"), "model.x: a job cannot hold values of the type timedelta64[fs]"),
        (xr.DataArray([1.0], attrs={"units": "eV"}), "model.x: has a unit that would be lost"),
    ],
)
def test_a_value_with_no_json(value, message):
    with pytest.raises(liouville.JobError) as caught:
        liouville.run({"model": {"x": value}})
    assert str(caught.value).startswith(message)


def test_a_job_that_holds_itself():
    job = {}
    job["model"] = job
    with pytest.raises(liouville.JobError, match="holds itself"):
        liouville.run(job)


def test_an_error_has_its_path(rabi):
    with pytest.raises(liouville.JobError) as caught:
        liouville.run({**rabi, "time": {"end": 2, "pionts": 5}})
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.path == ("time", "pionts")
    assert str(error) == f"time.pionts: {error.reason}"
    assert 'Did you mean "points"' in error.reason


def test_an_error_in_a_file_has_its_line(folder):
    Path("-job.yaml").write_text("model: spin-boson\nmethod: fsh\n")
    with pytest.raises(liouville.JobError, match=r"^-job\.yaml:2:9: method: unknown") as caught:
        liouville.run(Path("-job.yaml"))
    assert caught.value.path == ("method",)


def test_a_missing_file_and_a_bad_option(rabi, folder):
    with pytest.raises(liouville.JobError, match=r"absent\.yaml: cannot be read"):
        liouville.run("absent.yaml")
    with pytest.raises(liouville.JobError, match=r"workers.*whole number"):
        liouville.run(rabi, workers=0)


def test_warnings_point_at_the_caller():
    job = {"model": "fmo", "method": "ehrenfest", "time": {"end": 1, "points": 2}, "trajectories": 8}
    with pytest.warns(liouville.LiouvilleWarning) as caught:
        result = liouville.run(job, workers=1)
    assert [str(warning.message) for warning in caught] == result.diagnostics["warnings"]
    assert caught[0].filename == __file__
