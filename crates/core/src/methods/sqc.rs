//! The symmetrical quasi-classical method, with triangle windows and the adjusted zero-point energy (Cotton and Miller
//! 2019). A trajectory's populations are its windows, 0 or 1; the ensemble's are their means over the mean of their sum.

use super::mean_field::{AnyMeanField, MeanField, MeanFieldMethod};
use super::{Observation, Propagator, StartBasis};
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, load_complex, norm};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

/// Over the starting window, for any number of states.
const MEAN_ZERO_POINT: f64 = 1.0 / 3.0;

pub struct Sqc<S> {
    size: S,
    field: MeanField<S, 1>,
}

impl<S: Size> Sqc<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis) -> Self {
        let mut field = MeanField::new(size, hamiltonian, basis);
        field.adjustment = vec![ZERO; size.get() * size.get()];
        field.adjustment_weights = hamiltonian.new_weights();
        Self { size, field }
    }
}

/// Turns actions into windows: a state's is 1 where its action alone has reached 1.
fn to_windows(actions: &mut [Lanes]) {
    actions.iter_mut().for_each(|action| *action = action.simd_ge(ONE) & ONE);
    let alone = actions.iter().fold(ZERO, |sum, &reached| sum + reached).simd_eq(ONE);
    actions.iter_mut().for_each(|reached| *reached &= alone);
}

impl<S: Size> MeanFieldMethod for Sqc<S> {
    fn mean_field(&mut self) -> &mut dyn AnyMeanField {
        &mut self.field
    }

    fn is_weighted(&self) -> bool {
        false
    }

    fn weight(&self) -> Complex {
        Complex::real(ONE)
    }

    fn offset(&self) -> f64 {
        MEAN_ZERO_POINT
    }
}

impl<S: Size> Propagator for Sqc<S> {
    /// The real and imaginary part of each amplitude, within one state's window.
    fn sample_length(&self) -> usize {
        2 * self.size.get()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.field.amplitudes, lane, sample);
    }

    /// Each state of the start's basis keeps as its zero point what its action has beyond 0 or 1.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.field.begin(potential.hamiltonian(), fresh);
        let (n, MeanField { surfaces, amplitudes, adjustment, adjustment_weights, .. }) =
            (self.size.get(), &mut self.field);
        adjustment.iter_mut().for_each(|element| *element &= !fresh);
        for a in 0..n {
            let (state, action) = (surfaces.vector(a), surfaces.component(a, amplitudes).norm_sqr());
            let zero_point = fresh & (action - (action.simd_ge(ONE) & ONE));
            for (row, &left) in adjustment.chunks_exact_mut(n).zip(state).filter(|(_, u)| any(u.simd_ne(ZERO))) {
                row.iter_mut().zip(state).for_each(|(element, &right)| *element += zero_point * left * right);
            }
        }
        potential.hamiltonian().weigh(adjustment_weights, |i, j| adjustment[i * n + j]);
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        self.field.advance(potential, dt, steps);
    }

    /// Coherences have no windows: they are those of the vector.
    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        if observation.wants_adiabatic {
            self.field.surfaces.update(potential.hamiltonian());
            let (surfaces, z) = (&self.field.surfaces, self.field.vector(0));
            surfaces.sort_into(observation.adiabatic(), |a| surfaces.component(a, z).norm_sqr());
            to_windows(observation.adiabatic());
        }
        let z = self.field.vector(0);
        observation.set_density(|i, j| z[i] * z[j].conj());
        to_windows(&mut observation.series[..z.len()]);
        observation.electronic_energy = self.field.energy(potential.hamiltonian());
        observation.norm = norm(z);
    }
}
