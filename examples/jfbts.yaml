# Forward-backward trajectories with one jump, for two states that a mode couples in resonance
task: dynamics
model:
  name: vibronic
  hamiltonian: [[1, 0], [0, -1]]
  modes:
    - { frequency: 2, coupling: [[0, 0.5], [0.5, 0]] }
method: { name: jfbts, jumps: 1 } # or exact
initial:
  nuclei: { kind: wigner }
time: { end: 2.5, points: 11 }
trajectories: 10000
