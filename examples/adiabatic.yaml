# Born-Oppenheimer motion on the lower surface of an avoided crossing: slow packets turn back at its barrier
task: scattering
model: tully-1
method: adiabatic
initial: { state: 0, basis: adiabatic }
momenta: [3, 4.5, 6]
trajectories: 500
