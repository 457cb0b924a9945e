// The grid's kernel knows single states. A multiplet's series are sums over its components.
import { byGroup, summed } from "../../engine/series.js";
import type { WavepacketSpec } from "../../engine/wavepacket.js";
import { membersOf } from "../../models/groups.js";
import type { Propagation } from "./grid.js";
import type { Paused } from "./propagate.js";

const PROJECTOR = "population.diabatic.";

/** Calls `propagate` with one mean for each component that a projector spans. */
export function overMultiplets(
  groups: number[] | undefined,
  spec: WavepacketSpec,
  propagate: (spec: WavepacketSpec) => Propagation | Paused,
): Propagation | Paused {
  if (!groups) return propagate(spec);
  const observables = spec.observables?.flatMap((mean) => {
    if (!mean.factor?.startsWith(PROJECTOR)) return mean;
    const members = membersOf({ groups }, Number(mean.factor.slice(PROJECTOR.length)));
    return members.map((member) => ({ ...mean, name: `part.${member}.${mean.name}`, factor: PROJECTOR + member }));
  });
  const [found, rename] = [propagate({ ...spec, observables }), byGroup(groups)];
  if ("wavefunction" in found) return found;
  return {
    ...found,
    series: summed(found.series, (name) => rename(name.replace(/^part\.\d+\./, ""))),
    densities: found.densities.map((own) => summed(own, rename)),
  };
}
