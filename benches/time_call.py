"""Times a job through the package, and through the command that it carries. They take turns."""

import json
import subprocess
import sys
import timeit
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "python" / "src"))

import liouville
from liouville._command import command_line


def measure(job: dict, repeats: int) -> dict:
    command = [*command_line(), "run", "-", "--format=json", "--workers=1"]
    ways = {
        "command": lambda: subprocess.run(command, input=json.dumps(job).encode(), capture_output=True, check=True),
        "python": lambda: liouville.run(job, workers=1),
    }
    rounds = [{name: timeit.timeit(way, number=1) for name, way in ways.items()} for _ in range(repeats)]
    return {name: min(times[name] for times in rounds) for name in ways}


for line in sys.stdin:
    print(json.dumps(measure(**json.loads(line))))
