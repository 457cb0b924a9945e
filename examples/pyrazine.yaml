# Pyrazine's conical intersection by surface hopping, with a histogram of the squared amplitudes
model: pyrazine
method:
  name: fssh
  modifiedVelocity: gated # or none, or geometric
  decoherence: none # reset keeps the amplitudes consistent with the hops
initial:
  state: 1
  basis: diabatic
  nuclei: { kind: wigner } # or action-angle, which exact cannot take
time: { end: 100 fs, points: 41 }
amplitudeHistogram: { times: [67.7 fs], bins: 10 } # the table amplitudes.0
trajectories: 2000
