"""Times QC Lab on each ensemble that liouville describes on standard input, with QC Lab's own fast ingredients."""

import json
import sys
import time

import numpy as np
from qclab import Model, Simulation, ingredients
from qclab.algorithms import FewestSwitchesSurfaceHopping, MeanField
from qclab.dynamics import serial_driver
from qclab.models import TullyProblemOne


def harmonic_model(potential: dict, nuclei: dict) -> Model:
    """Modes of one mass with diagonal couplings, at the temperature that the sampler's momenta have."""
    states, count = potential["states"], len(nuclei["mean"]) // 2
    constant = np.zeros((states, states), complex)
    for element in potential["constant"]:
        constant[element["row"], element["column"]] = constant[element["column"], element["row"]] = element["value"]
    constant -= np.trace(constant) / states * np.eye(states)
    frequency, coupling = np.zeros(count), np.zeros((states, count))
    for channel in potential["channels"]:
        for mode in channel["modes"]:
            frequency[mode["coordinate"]], mass = mode["frequency"], mode["mass"]
            for element in channel["operator"]:
                coupling[element["row"], mode["coordinate"]] = element["value"] * mode["coupling"] / np.sqrt(mass)

    def set_constants(model: Model, _parameters: dict, **_options) -> None:
        model.constants.num_quantum_states = states
        model.constants.num_classical_coordinates = count
        model.constants.classical_coordinate_mass = np.ones(count)
        model.constants.classical_coordinate_weight = frequency
        model.constants.harmonic_frequency = frequency
        model.constants.diagonal_linear_coupling = coupling / np.sqrt(2 * frequency)

    def constant_part(_model: Model, _parameters: dict, **options) -> np.ndarray:
        return np.broadcast_to(constant, (options["batch_size"], states, states))

    class Harmonic(Model):
        ingredients = [
            ("h_q", constant_part),
            ("h_qc", ingredients.h_qc_diagonal_linear),
            ("h_c", ingredients.h_c_harmonic),
            ("dh_qc_dzc", ingredients.dh_qc_dzc_diagonal_linear),
            ("dh_c_dzc", ingredients.dh_c_dzc_harmonic),
            ("init_classical", ingredients.init_classical_boltzmann_harmonic),
            ("hop", ingredients.hop_harmonic),
            ("_init_model", set_constants),
        ]

    model = Harmonic({"kBT": nuclei["spread"][count] ** 2 / mass}, {})
    model.update_h_q = model.update_dh_qc_dzc = False
    return model


def simulate(ensemble: dict, batch: int, points: int) -> dict:
    spec, sampler = ensemble["spec"], ensemble["sampler"]
    step, between = spec["schedule"]["legs"][-1]["step"], spec["schedule"]["legs"][-1]["steps"]
    steps = between * (points - 1)
    settings = {"tmax": step * steps, "dt_update": step, "dt_collect": step * between, "progress_bar": False}
    simulation = Simulation({**settings, "num_trajs": batch, "batch_size": batch})
    if spec["potential"]["kind"] == "vibronic":
        simulation.model = harmonic_model(spec["potential"], sampler["nuclei"])
    else:
        position, momentum = sampler["nuclei"]["mean"]
        simulation.model = TullyProblemOne({"init_position": float(position), "init_momentum": float(momentum)})
    simulation.algorithm = MeanField() if spec["method"]["name"] == "ehrenfest" else FewestSwitchesSurfaceHopping()
    simulation.initial_state["wf_db"] = np.eye(spec["potential"]["states"], dtype=complex)[
        sampler["electrons"]["state"]
    ]
    started = time.perf_counter()
    density = serial_driver(simulation).data_dict["dm_db"]
    nanoseconds = 1e9 * (time.perf_counter() - started) / batch / steps
    return {"nanoseconds": nanoseconds, "batch": batch, "population": density[:, 0, 0].real.tolist()}


def fastest(ensemble: dict) -> dict:
    # The first run pays for numba's compilation.
    simulate(ensemble, 8, 2)
    points = sum(leg["repeat"] for leg in ensemble["spec"]["schedule"]["legs"])
    runs = [simulate(ensemble, batch, points) for batch in ensemble["batches"]]
    return min(runs, key=lambda run: run["nanoseconds"])


for line in sys.stdin:
    print(json.dumps(fastest(json.loads(line))))
