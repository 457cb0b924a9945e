//! Mean-field dynamics: the nuclei feel the force averaged over the electronic wavefunction.

use super::{Basis, Observation, Propagator};
use crate::electronic::{Evolution, Surfaces};
use crate::lanes::{Complex, Lanes, Mask, load_complex, norm, splat};
use crate::potential::{Hamiltonian, Potential};
use crate::size::Size;

pub struct Ehrenfest<S> {
    size: S,
    basis: Basis,
    /// In the diabatic basis.
    amplitudes: Vec<Complex>,
    before: Vec<Complex>,
    weights: Vec<Lanes>,
    evolution: Evolution<S>,
    /// Only needed at the start and at outputs.
    surfaces: Surfaces<S>,
}

impl<S: Size> Ehrenfest<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: Basis) -> Self {
        Self {
            size,
            basis,
            amplitudes: vec![Complex::ZERO; size.get()],
            before: vec![Complex::ZERO; size.get()],
            weights: hamiltonian.new_weights(),
            evolution: Evolution::new(size),
            surfaces: Surfaces::new(size),
        }
    }

    /// At fixed positions, turns the amplitudes exactly and kicks with the mean of the force before and after.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, time: f64) {
        let n = self.size.get();
        std::mem::swap(&mut self.amplitudes, &mut self.before);
        let (hamiltonian, after, before) = (potential.hamiltonian(), &mut self.amplitudes[..n], &self.before[..n]);
        self.evolution.apply(hamiltonian, time, before, after);
        hamiltonian.weigh(&mut self.weights, |i, j| before[i].overlap(before[j]) + after[i].overlap(after[j]));
        potential.kick(&self.weights, splat(0.5 * time));
    }
}

impl<S: Size> Propagator for Ehrenfest<S> {
    /// The real and imaginary part of each amplitude.
    fn sample_length(&self) -> usize {
        2 * self.size.get()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.amplitudes, lane, sample);
    }

    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.start_diabatic(potential.hamiltonian(), self.basis, fresh, &mut self.amplitudes);
    }

    /// A symmetric splitting: time-reversible, second order in `dt`, and unitary on the amplitudes.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        self.interact(potential, 0.5 * dt);
        for step in 1..=steps {
            potential.drift(dt);
            self.interact(potential, if step < steps { dt } else { 0.5 * dt });
        }
    }

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        let (hamiltonian, z) = (potential.hamiltonian(), &self.amplitudes[..self.size.get()]);
        self.surfaces.update(hamiltonian);
        observation.set_density(|i, j| z[i] * z[j].conj());
        self.surfaces.sort_into(observation.adiabatic(), |a| self.surfaces.component(a, z).norm_sqr());
        observation.electronic_energy = hamiltonian.expectation(z);
        observation.norm = norm(z);
    }
}
