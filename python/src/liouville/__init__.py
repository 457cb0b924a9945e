"""Mixed quantum-classical dynamics beside the exact answer, with honest error bars.

This package runs the command `liouville`, which it carries, and needs Node.js 20 or later on the PATH.

    result = liouville.run({"model": "spin-boson", "method": "ehrenfest", "trajectories": 1000})
    result.series["population.diabatic.0"].mean
"""

import json as _json

from ._api import compare, load, run, scan
from ._command import FOLDER as _FOLDER
from ._comparison import Comparison, Finished, Ranked, Spread, Verdict
from ._document import Figure
from ._errors import JobError, LiouvilleError, LiouvilleWarning, NodeError
from ._result import Diagnostics, Result
from ._scan import PointError, Scan, ScanRun
from ._table import Axis, Moment, Series, Table

__version__: str = _json.loads((_FOLDER / "package.json").read_bytes())["version"]

__all__ = [
    "Axis",
    "Comparison",
    "Diagnostics",
    "Figure",
    "Finished",
    "JobError",
    "LiouvilleError",
    "LiouvilleWarning",
    "Moment",
    "NodeError",
    "PointError",
    "Ranked",
    "Result",
    "Scan",
    "ScanRun",
    "Series",
    "Spread",
    "Table",
    "Verdict",
    "compare",
    "load",
    "run",
    "scan",
]
