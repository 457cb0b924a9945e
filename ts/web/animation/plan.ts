// From a job of one coordinate to the `dynamics` job that shows it in motion. All numbers are in atomic units.
import { brief } from "../../job/errors.js";
import type { FullInitial } from "../../problem/start.js";
import type { Stretch } from "../inspect/reach.js";

/** Those whose trajectories have one position and no weights, so that each is a dot. */
export const DOT_METHODS = ["fssh", "ehrenfest", "mash", "landau-zener", "virtual-wavepacket", "adiabatic"];

type Method = { name: string; representation?: string };

export interface Scene {
  job: { model: { name: string }; method?: Method; initial: FullInitial; boundary?: number; seed?: number };
  mass: number;
  position: number;
  width: number;
  /** Where the potential has its features. */
  stretch: Stretch;
  /** One of these two is given. */
  end?: number;
  momenta?: number[];
}

export interface Plan {
  job: Scene["job"] & { method: Method };
  end: number;
  stretch: Stretch;
  /** The picture grows to hold the trajectories, but no further than this from the origin. */
  limit: number;
  remark?: string;
}

/** `momentum` is one of a scattering job's. */
export function planOf(scene: Scene, methodName: string, momentum: number): Plan {
  const { job, mass, position, stretch, end } = scene;
  const { boundary = Number.POSITIVE_INFINITY } = job;
  const method = job.method?.name === methodName ? job.method : { name: methodName };
  if (end !== undefined) return { job: { ...job, method }, end, stretch, limit: 1.5 * boundary };
  // A point has no exact counterpart. Tully 1990 takes this packet in its place.
  const width = scene.width || 10 / Math.abs(momentum);
  const nuclei = { kind: "wavepacket", position, momentum, width } as const;
  const features = Math.min(boundary, Math.sign(momentum) * stretch[momentum > 0 ? 1 : 0]);
  const far = Math.max(Math.abs(position), features, 4 * width);
  return {
    job: { ...job, method, initial: { ...job.initial, nuclei } },
    end: (mass * (far - Math.sign(momentum) * position)) / Math.abs(momentum),
    stretch: [-far - 5 * width, far + 5 * width],
    limit: 0,
    remark: `The momentum is ${brief(momentum)} a.u.${scene.width ? "" : ` In place of the job's point, both start from a packet of width ${brief(width)}.`}`,
  };
}
