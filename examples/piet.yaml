# A laser pulse excites a donor, which hands its electron to an acceptor in a polar solvent.
model: piet
method: ehrenfest
pulses:
  - { frequency: 13000 cm-1, duration: 50 fs, strength: 25 cm-1, center: 0 fs }
# These points resolve the populations. The coherences with state 0 turn once in 2.6 fs, and need some thousands.
time: { start: -100 fs, end: 700 fs, step: 1 fs, points: 17 }
trajectories: 2000
