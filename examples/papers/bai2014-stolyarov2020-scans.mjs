// Bai, Xie and Shi 2014, and Stolyarov, White and Mozyrsky 2020: five scattering models against momentum, by their two
// methods beside Ehrenfest, FSSH and the exact wavepacket. All start from the same packet.
import { errorAgainst, printRows, printSideBySide, runVariants, trajectoryCount } from "./compare.mjs";

const trajectories = trajectoryCount(1000);
const CHANNELS = ["transmission.0", "transmission.1", "reflection.0", "reflection.1"];

/** The thresholds are those of Bai, Xie and Shi. */
const SCANS = [
  { model: "tully-1", threshold: 4, momenta: { from: 10, to: 30, points: 5 }, boundary: 10 },
  { model: "tully-2", threshold: 1, momenta: { from: 20, to: 40, points: 6 }, boundary: 12 },
  { model: "tully-3", threshold: 4, momenta: { from: 10, to: 34, points: 5 }, boundary: 16 },
  { model: "dumbbell", threshold: 4, momenta: [32, 34, 36, 42, 46], boundary: 22 },
  { model: "double-arch", threshold: 2, momenta: { from: 16, to: 40, points: 5 }, boundary: 18 },
];

const errors = [];
for (const { threshold, ...scan } of SCANS) {
  const initial = { nuclei: { kind: "wavepacket", position: -scan.boundary, width: 1 } };
  const results = await runVariants(
    { task: "scattering", ...scan, initial, trajectories },
    {
      exact: { method: { name: "exact", tolerance: 0.002 } },
      ehrenfest: { method: "ehrenfest" },
      fssh: { method: "fssh" },
      branching: { method: { name: "branching", threshold } },
      virtual: { method: "virtual-wavepacket" },
    },
  );
  for (const channel of CHANNELS) printSideBySide(`${scan.model}: ${channel}`, results, [channel]);
  const { exact, ...others } = results;
  errors.push([scan.model, ...Object.values(others).map((result) => errorAgainst(result, exact, CHANNELS).largest)]);
}
printRows("Largest error in any channel", ["model", "ehrenfest", "fssh", "branching", "virtual"], errors);
