task: pump-probe
model: piet
method: ehrenfest
pump: { frequency: 13000 cm-1, duration: 50 fs, strength: 25 cm-1 }
probe: { strength: 1 cm-1 }
delays: [0 fs, 100 fs]
time: { step: 2 fs }
trajectories: 16
