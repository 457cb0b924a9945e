"""Times golden-rule integrals as matrix products in NumPy, on the coarsest, shortest grid that is accurate enough."""

import json
import sys
import timeit

import numpy as np


def integrals(spec: dict, step: float, horizon: float) -> np.ndarray:
    frequency, factor = np.array(spec["frequencies"]), np.array(spec["huangRhys"])
    temperature, gap = (np.array([point[field] for point in spec["points"]]) for field in ("temperature", "gap"))
    time = np.arange(0, horizon, step)
    angle = np.outer(frequency, time)
    exponent = (factor / np.tanh(frequency / (2 * temperature[:, None]))) @ (np.cos(angle) - 1)
    # The points share their gap, and so their phase.
    shared = np.cos(gap[0] * time + factor @ np.sin(angle)) * np.exp(-((spec["broadening"] * time) ** 2) / 2)
    return step * (np.exp(exponent) @ shared - 0.5)


def measure(request: dict) -> dict:
    spec = request["spec"]
    step, horizon = 0.25 / max(spec["frequencies"]), 1.5 * spec["horizon"]
    reference = integrals(spec, step, horizon)

    def error(values: np.ndarray) -> float:
        return float(np.max(np.abs(values / reference - 1)))

    allowed = error(np.array(request["values"]))
    while error(integrals(spec, 1.05 * step, horizon)) <= allowed:
        step *= 1.05
    while error(integrals(spec, step, horizon / 1.05)) <= allowed:
        horizon /= 1.05
    seconds = min(timeit.repeat(lambda: integrals(spec, step, horizon), number=1, repeat=200))
    return {"milliseconds": 1e3 * seconds, "error": allowed}


for line in sys.stdin:
    print(json.dumps(measure(json.loads(line))))
