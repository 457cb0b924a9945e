//! What a probe does to the density matrix of a hopping trajectory, which it does not deflect.
//!
//! Hops would show a weak probe only in rare trajectories, and the amplitudes alone do not know which surface the nuclei
//! are on. So the probe acts on the method's own density matrix `rho(t)`, and the change `d` is carried along the path:
//! `i dd/dt = [h + pump + probe, d] + [probe, rho]`.

use super::dipole::Dipole;
use super::dressed::Dressed;
use super::stepper::Stretch;
use crate::electronic::Evolution;
use crate::lanes::{Complex, Lanes, ONE, ZERO};
use crate::laser::{Beams, Coupling, Probe};
use crate::methods::Observation;
use crate::potential::Potential;
use crate::size::Dynamic;

/// Matrices are stored column by column.
pub struct Response {
    pub potential: Box<dyn Potential>,
    dipole: Dipole,
    evolution: Evolution<Dynamic>,
    observation: Observation,
}

fn set_identity(matrix: &mut [Complex], n: usize) {
    matrix.fill(Complex::ZERO);
    matrix.iter_mut().step_by(n + 1).for_each(|element| *element = Complex::real(ONE));
}

/// `matrix = unitary matrix unitary*`, for a Hermitian one.
#[inline(never)]
fn transform(matrix: &mut [Complex], unitary: &[Complex], scratch: &mut [Complex], n: usize) {
    for j in 0..n {
        for i in 0..n {
            scratch[j * n + i] = (0..n).fold(Complex::ZERO, |sum, k| sum + unitary[k * n + i] * matrix[j * n + k]);
        }
    }
    for j in 0..n {
        for i in 0..=j {
            let element = (0..n).fold(Complex::ZERO, |sum, k| sum + scratch[k * n + i] * unitary[k * n + j].conj());
            (matrix[i * n + j], matrix[j * n + i]) = (element.conj(), element);
        }
    }
}

impl Response {
    pub fn new(potential: Box<dyn Potential>, coupling: Coupling, own_series: Vec<String>) -> Self {
        let states = potential.hamiltonian().states();
        let (observation, _) = Observation::new(states, own_series, None, &[]);
        Self {
            potential,
            dipole: Dipole::new(coupling, states),
            evolution: Evolution::new(Dynamic(states)),
            observation,
        }
    }

    /// Those that a copy of the trajectories takes from the probe, summed over its phases, in a window that opens at `time`.
    pub fn photons(&mut self, source: &Dressed, nuclei: &dyn Potential, probe: Probe, time: f64) -> Lanes {
        let Self { potential, dipole, evolution, observation } = self;
        let (n, dt) = (potential.hamiltonian().states(), probe.window / probe.steps as f64);
        potential.copy_nuclei(nuclei, !ZERO);
        let mut run = source.duplicate();
        let zeros = vec![Complex::ZERO; n * n];
        let mut changes = probe.pulses(time).map(|pulse| (pulse, zeros.clone()));
        let [mut rho, mut path, mut kick, mut scratch] = std::array::from_fn(|_| zeros.clone());
        let mut photons = ZERO;
        for step in 0..probe.steps {
            let from = time + step as f64 * dt;
            set_identity(&mut path, n);
            evolution.apply(potential.hamiltonian(), 0.5 * dt, &path, &mut scratch);
            let (pump, _) = Beams { pulses: &run.light.pulses, probe: None }.fields(from + 0.5 * dt);
            dipole.turn(dipole.coupling.amplitude(pump) * dt, &mut scratch);
            run.advance(potential.as_mut(), Stretch { from, dt, steps: 1 });
            evolution.apply(potential.hamiltonian(), 0.5 * dt, &scratch, &mut path);

            run.observe_density(potential.as_ref(), observation);
            for (index, element) in rho.iter_mut().enumerate() {
                *element = observation.density(index % n, index / n);
            }
            for (pulse, change) in &mut changes {
                transform(change, &path, &mut scratch, n);
                // The mean of the rates before and after the kick. That of `rho` cancels between opposite phases.
                let field = pulse.field(from + dt);
                let counter = dipole.coupling.counter(field) * (0.5 * dt);
                photons += dipole.trace_with(counter, change);
                set_identity(&mut kick, n);
                dipole.turn(dipole.coupling.amplitude(field) * dt, &mut kick);
                change.iter_mut().zip(&rho).for_each(|(element, &own)| *element += own);
                transform(change, &kick, &mut scratch, n);
                change.iter_mut().zip(&rho).for_each(|(element, &own)| *element = *element - own);
                photons += dipole.trace_with(counter, change);
            }
        }
        photons
    }
}
