# The golden-rule rate of hole transfer in rubrene, against temperature
task: rate
model: rubrene
method: { name: golden-rule, broadening: 20 cm-1 } # or ehrenfest, or marcus
temperatures: { from: 50 K, to: 400 K, points: 8 }
integrand: { split: 500 cm-1, end: 40 fs, points: 11 }
