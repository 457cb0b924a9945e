# Transient absorption: the signal rises with the pump, and decays as the electron leaves the donor.
task: pump-probe
model: piet
method: ehrenfest
pump: { frequency: 13000 cm-1, duration: 50 fs, strength: 25 cm-1 }
probe: { strength: 1 cm-1 }
delays: { from: -100 fs, to: 700 fs, points: 9 }
time: { step: 2 fs }
trajectories: 500
