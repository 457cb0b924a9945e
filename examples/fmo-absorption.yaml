# The absorption spectrum of the FMO complex at 77 K
task: absorption
model:
  name: fmo
  dipoles: # unit vectors from NB to ND of each bacteriochlorophyll in the structure 3ENI (Tronrud, Wen, Gay and Blankenship 2009)
    - [-0.741, -0.561, -0.370]
    - [-0.857, 0.504, -0.107]
    - [-0.197, 0.957, -0.211]
    - [-0.799, -0.534, -0.277]
    - [-0.737, 0.656, 0.164]
    - [-0.135, -0.879, 0.457]
    - [-0.495, -0.708, -0.503]
method: ehrenfest
initial:
  nuclei: { temperature: 77 K }
energies: { from: 770 nm, to: 840 nm, points: 141 }
broadening: 30 cm-1
trajectories: 1000
