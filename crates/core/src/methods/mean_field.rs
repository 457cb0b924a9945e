//! The motion that Ehrenfest's method and the mapping methods share.

use super::{Propagator, StartBasis};
use crate::electronic::{Evolution, Surfaces};
use crate::lanes::{Complex, Lanes, Mask, ZERO, splat};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

/// A [`MeanField`] of any size, for a propagator that takes the steps itself.
pub trait AnyMeanField {
    fn amplitudes(&mut self) -> &mut Vec<Complex>;
    /// The vectors, the zero point and the weights of the adjustment, for a propagator that forms the force itself.
    fn parts(&mut self) -> (&mut [Complex], Lanes, &[Lanes]);
    fn interact(&mut self, potential: &mut dyn Potential, time: f64);
    fn energy(&self, hamiltonian: &Hamiltonian) -> Lanes;
}

/// A method whose trajectory stands for `weight (z y* - offset)`, where `z` is its first vector and `y` its last.
pub trait MeanFieldMethod: Propagator {
    fn mean_field(&mut self) -> &mut dyn AnyMeanField;
    /// Otherwise the weight is 1, and its square is not recorded.
    fn is_weighted(&self) -> bool;
    fn weight(&self) -> Complex;
    fn offset(&self) -> f64;
}

/// Vectors `z` obey `i dz/dt = h z`, and the nuclei move in the mean of their `<z|h|z>`, less `Tr[(zero_point + adjustment) h]`.
///
/// Those after the first `VECTORS`, up to `ALL`, evolve too but exert no force.
pub struct MeanField<S, const VECTORS: usize, const ALL: usize = VECTORS> {
    size: S,
    basis: StartBasis,
    /// In the diabatic basis, end to end.
    pub amplitudes: Vec<Complex>,
    pub zero_point: Lanes,
    /// A symmetric matrix, and its weights. Both are empty where all states have one zero point.
    pub adjustment: Vec<Lanes>,
    pub adjustment_weights: Vec<Lanes>,
    before: Vec<Complex>,
    weights: Vec<Lanes>,
    evolution: Evolution<S>,
    /// Only needed at the start and at outputs.
    pub surfaces: Surfaces<S>,
}

impl<S: Size, const VECTORS: usize, const ALL: usize> MeanField<S, VECTORS, ALL> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis) -> Self {
        Self {
            size,
            basis: basis.clone(),
            amplitudes: vec![Complex::ZERO; ALL * size.get()],
            zero_point: ZERO,
            adjustment: Vec::new(),
            adjustment_weights: Vec::new(),
            before: vec![Complex::ZERO; ALL * size.get()],
            weights: hamiltonian.new_weights(),
            evolution: Evolution::new(size),
            surfaces: Surfaces::new(size),
        }
    }

    #[inline(always)]
    pub fn vector(&self, index: usize) -> &[Complex] {
        &self.amplitudes[index * self.size.get()..][..self.size.get()]
    }

    /// Takes the vectors that were just loaded to the diabatic basis.
    pub fn begin(&mut self, hamiltonian: &Hamiltonian, fresh: Mask) {
        self.surfaces.start_diabatic(hamiltonian, &self.basis, fresh, &mut self.amplitudes);
    }

    /// A symmetric splitting: time-reversible, second order in `dt`, and unitary on the amplitudes.
    pub fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        self.interact(potential, 0.5 * dt);
        for step in 1..=steps {
            potential.drift(dt);
            self.interact(potential, if step < steps { dt } else { 0.5 * dt });
        }
    }
}

impl<S: Size, const VECTORS: usize, const ALL: usize> AnyMeanField for MeanField<S, VECTORS, ALL> {
    fn amplitudes(&mut self) -> &mut Vec<Complex> {
        &mut self.amplitudes
    }

    fn parts(&mut self) -> (&mut [Complex], Lanes, &[Lanes]) {
        (&mut self.amplitudes, self.zero_point, &self.adjustment_weights)
    }

    /// At fixed positions, turns the amplitudes exactly and kicks with the mean of the force before and after.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, time: f64) {
        let n = self.size.get();
        std::mem::swap(&mut self.amplitudes, &mut self.before);
        let (after, before) = (&mut self.amplitudes[..ALL * n], &self.before[..ALL * n]);
        let hamiltonian = potential.hamiltonian();
        self.evolution.apply(hamiltonian, time, before, after);
        let shift = self.zero_point * (2 * VECTORS) as f64;
        hamiltonian.weigh(&mut self.weights, |i, j| {
            let of = |first: usize| {
                before[first + i].overlap(before[first + j]) + after[first + i].overlap(after[first + j])
            };
            let sum = (1..VECTORS).fold(of(0), |sum, vector| sum + of(vector * n));
            if i == j { sum - shift } else { sum }
        });
        for (weight, &adjustment) in self.weights.iter_mut().zip(&self.adjustment_weights) {
            *weight -= adjustment * (2 * VECTORS) as f64;
        }
        potential.kick(&self.weights, splat(0.5 * time / VECTORS as f64));
    }

    /// The potential energy that the nuclei feel.
    fn energy(&self, hamiltonian: &Hamiltonian) -> Lanes {
        let sum = (0..VECTORS).fold(ZERO, |sum, index| sum + hamiltonian.expectation(self.vector(index)));
        let adjusted = self.adjustment.iter().zip(hamiltonian.values()).fold(ZERO, |sum, (&a, &h)| sum + a * h);
        sum * (1.0 / VECTORS as f64) - self.zero_point * hamiltonian.trace() - adjusted
    }
}
