import liouville
import pytest


@pytest.fixture(scope="session")
def rabi():
    """Two states on the same well, so that the population is cos²(0.7 t) by any method."""
    return {
        "model": {"name": "custom", "coordinates": {"x": {"mass": 2}}, "potential": [["x^2", 0.7], [0.7, "x^2"]]},
        "method": "ehrenfest",
        "initial": {"nuclei": {"kind": "wavepacket", "position": 1, "width": 0.5}},
        "time": {"end": 2, "points": 5},
        "trajectories": 16,
    }


@pytest.fixture(scope="session")
def result(rabi):
    densities = {"times": [1], "positions": {"from": -3, "to": 3, "points": 7}}
    return liouville.run({**rabi, "densities": densities}, workers=1)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path
