"""A wheel, built by way of an sdist, in a fresh environment outside the checkout. NumPy comes from PyPI."""

import os
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import liouville

PROJECT = Path(__file__).parents[1]
SCRIPT = """
import liouville
liouville.run({"model": "spin-boson", "method": "ehrenfest", "trajectories": 64}, workers=1).plot("plot.svg")
print(liouville.__file__)
"""


def call(*command):
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "NODE_PATH")}
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=environment).stdout


def test_a_fresh_environment_runs_a_job_and_draws_its_plot(folder):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, PROJECT)
    wheel = folder / f"liouville-{liouville.__version__}-py3-none-any.whl"
    with zipfile.ZipFile(wheel) as archive:
        assert {"liouville/py.typed", "liouville/_node/LICENSE"} < set(archive.namelist())
        assert b"@observablehq/plot" in archive.read("liouville/_node/THIRD-PARTY-LICENSES")

    venv.create("fresh", symlinks=sys.platform != "win32")
    scripts = folder / "fresh" / ("Scripts" if sys.platform == "win32" else "bin")
    python = scripts / ("python.exe" if sys.platform == "win32" else "python")
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", wheel)

    assert Path(call(python, "-c", SCRIPT).strip()).is_relative_to(folder)
    assert "population" in "".join(ElementTree.parse("plot.svg").getroot().itertext()).lower()
    assert "model:" in call(scripts / "liouville", "example", "tully-1")
