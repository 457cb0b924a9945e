"""Times a job through the package, and through the command that it carries. They take turns."""

import json
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "python" / "src"))

import liouville
from liouville._command import command_line


def measure(job: dict, repeats: int) -> dict:
    command = [*command_line(), "run", "-", "--format=json", "--workers=1"]
    rounds = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(command, input=json.dumps(job).encode(), capture_output=True, check=True)
        middle, busy = time.perf_counter(), time.process_time()
        liouville.run(job, workers=1)
        own = time.process_time() - busy
        rounds.append({"command": middle - start, "python": time.perf_counter() - middle, "own": own})
    return {name: min(times[name] for times in rounds) for name in rounds[0]}


for line in sys.stdin:
    print(json.dumps(measure(**json.loads(line))))
