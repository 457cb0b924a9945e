// A start on one state, with the nuclei in equilibrium on it at a temperature.
import type { Engine } from "../../engine/engine.js";
import { JobError } from "../../job/errors.js";
import type { Initial } from "../../job/initial.js";
import { type Model, ownCoordinates, refuseCluster } from "../../models/model.js";
import { wellOf } from "../../models/wells.js";
import type { ProductStart } from "../../problem/problem.js";
import { fillInitial, modeEnergy, perCoordinate, resolveStart } from "../../problem/start.js";

const PATH = ["initial", "nuclei"];

export interface Donor {
  state: number;
  /** Where the search for the wells of free coordinates begins. */
  near: number[];
  startAt(kT: number): ProductStart;
}

function refuseTemperature(holder: { beta?: unknown; temperature?: unknown } | undefined, path: string[]): void {
  const field = (["beta", "temperature"] as const).find((name) => holder?.[name] !== undefined);
  if (field) throw new JobError([...path, field], "rate takes it from temperatures, at the top of the job");
}

export function donorOf(given: Initial | undefined, model: Model, engine: Engine): Donor {
  refuseCluster(model);
  const { nuclei = {}, ...electronic } = given ?? {};
  if (electronic.amplitudes) throw new JobError(["initial", "amplitudes"], "a rate is that of one state; give state");
  refuseTemperature(nuclei, PATH);
  refuseTemperature(nuclei.bath, [...PATH, "bath"]);
  const own = ownCoordinates(model);
  const isHarmonic = own.every(({ frequency }) => frequency !== undefined);
  if (!(isHarmonic || model.hasBath))
    throw new JobError(
      ["model"],
      "a rate at a temperature needs harmonic modes, or a bath on a coordinate; this model has neither",
    );
  const chosen = { basis: "diabatic" as const, ...electronic, state: electronic.state ?? 0 };
  const { state = 0, basis } = fillInitial({ ...chosen, nuclei: { kind: "point" } }, model);
  // An adiabatic state has no well of its own among the diabatic ones.
  const center = basis === "diabatic" ? state : 0;
  const startWith = (filled: Initial["nuclei"]): ProductStart =>
    resolveStart({ ...chosen, nuclei: filled }, model).start;

  const { kind = "wigner" } = nuclei;
  const isThermal = kind === "wigner" || kind === "boltzmann";
  const checkKind = (kT: number): void => {
    if (kT === 0 && kind === "boltzmann")
      throw new JobError([...PATH, "kind"], "boltzmann nuclei stand still at 0 K; use wigner");
  };
  if (isHarmonic) {
    if (!isThermal) throw new JobError([...PATH, "kind"], "a rate at a temperature needs wigner or boltzmann");
    const startAt = (temperature: number): ProductStart => {
      checkKind(temperature);
      return startWith({ center, ...nuclei, kind, temperature });
    };
    return { state, near: [], startAt };
  }
  const near = perCoordinate(nuclei.position ?? model.defaults.initial?.nuclei?.position ?? 0, "position", model);
  if (!isThermal) {
    const bath = (temperature: number): NonNullable<Initial["nuclei"]>["bath"] => ({
      kind: "wigner",
      ...nuclei.bath,
      temperature,
    });
    return { state, near, startAt: (temperature) => startWith({ ...nuclei, bath: bath(temperature) }) };
  }
  const stray = (["momentum", "width", "center"] as const).find((field) => nuclei[field] !== undefined);
  if (stray) throw new JobError([...PATH, stray], "does not apply to nuclei in equilibrium; add kind: wavepacket");
  const well = wellOf(model, center, engine, near);
  if (!well)
    throw new JobError(
      PATH,
      `is needed, since no minimum of state ${center} was found. Give a position near one, or a start such as { kind: wavepacket, position, width }`,
    );
  const startAt = (temperature: number): ProductStart => {
    checkKind(temperature);
    const bath = { kind, ...nuclei.bath, temperature };
    const start = startWith({ kind: "wavepacket", position: well.positions, momentum: 0, width: 1, bath });
    // Each coordinate is spread as the oscillator that has the well's curvature along it.
    const spread = [...start.phaseSpace.spread];
    for (const [index, { mass }] of own.entries()) {
      const energy = modeEnergy(kind, 1 / temperature, Math.sqrt(well.curvatures[index] / mass));
      spread[index] = Math.sqrt(energy / well.curvatures[index]);
      spread[model.coordinates.length + index] = Math.sqrt(energy * mass);
    }
    return { ...start, phaseSpace: { ...start.phaseSpace, spread } };
  };
  return { state, near, startAt };
}
