// The jobs that the small kernel can run. Every build runs them, so they are short.
// They must call all that the playground's opening comparison does.

const METHODS = ["ehrenfest", "fssh", "mash", "spin-lsc", "spin-pldm", "pbme", "fbts"];
const SPIN_BOSON = { model: "spin-boson", time: { end: 2, points: 5 } };

export const COMMON_JOBS: object[] = [
  { ...SPIN_BOSON, method: "exact" },
  ...METHODS.map((method) => ({ ...SPIN_BOSON, method, trajectories: 64 })),
  ...["ehrenfest", "fssh"].map((method) => ({ model: "tully-1", method, trajectories: 64 })),
];
