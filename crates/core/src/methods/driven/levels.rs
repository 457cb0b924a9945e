//! For `h = C + D(x)` with constant `C` and diagonal `D`. `C` is diagonalised once, so neither an optical gap nor a
//! ladder of vibrational levels limits the step, and a step costs as much as the blocks of `C` have elements.

use num_complex::Complex64;

use super::dipole::in_lanes;
use crate::eigen::{Eigen, symmetric_eigen};
use crate::lanes::{Complex, Lanes, ZERO, get, splat};
use crate::methods::mean_field::AnyMeanField;
use crate::potential::Potential;

/// Smaller elements of a propagator are the eigen-solver's rounding, between blocks.
const NEGLIGIBLE: f64 = 1e-14;

/// The elements of `exp(-i C time)` that are not zero, row by row.
struct Unitary {
    time: f64,
    rows: Vec<Vec<(usize, Complex64)>>,
}

impl Unitary {
    #[inline(never)]
    fn set(&mut self, Eigen { values, vectors }: &Eigen, time: f64) {
        let n = values.len();
        let phases: Vec<_> = values.iter().map(|value| Complex64::cis(-value * time)).collect();
        let mut dense = vec![Complex64::ZERO; n];
        for (i, row) in self.rows.iter_mut().enumerate() {
            dense.fill(Complex64::ZERO);
            for (vector, phase) in vectors.chunks_exact(n).zip(&phases).filter(|(vector, _)| vector[i] != 0.0) {
                dense.iter_mut().zip(vector).for_each(|(entry, right)| *entry += phase * (vector[i] * right));
            }
            row.clear();
            row.extend(dense.iter().copied().enumerate().filter(|(_, entry)| entry.l1_norm() > NEGLIGIBLE));
        }
        self.time = time;
    }
}

#[derive(Clone, Copy)]
pub enum Span {
    Half,
    Whole,
}

pub struct Levels {
    eigen: Eigen,
    /// The states that `D` shifts, and their elements of `C`.
    shifted: Vec<(usize, f64)>,
    unitaries: [Unitary; 2],
    before: Vec<Complex>,
    weights: Vec<Lanes>,
}

impl Levels {
    /// `potential` must stand at the origin. `None` if the nuclei move more than the diagonal.
    pub fn new(potential: &dyn Potential) -> Option<Self> {
        let hamiltonian = potential.hamiltonian();
        let n = hamiltonian.states();
        let constant: Vec<f64> = hamiltonian.values().iter().map(|value| get(value, 0)).collect();
        let shifted = hamiltonian.varying().iter().map(|&(i, j)| (i == j).then(|| (i, constant[i * n + i])));
        Some(Self {
            shifted: shifted.collect::<Option<_>>()?,
            eigen: symmetric_eigen(&constant, n)?,
            unitaries: std::array::from_fn(|_| Unitary { time: f64::NAN, rows: vec![Vec::new(); n] }),
            before: vec![Complex::ZERO; n],
            weights: hamiltonian.new_weights(),
        })
    }

    /// Applies `exp(-i C t)` for half of the step `dt`, or for all of it.
    #[inline(never)]
    pub fn evolve(&mut self, vectors: &mut [Complex], dt: f64, span: Span) {
        let time = if matches!(span, Span::Half) { 0.5 * dt } else { dt };
        let unitary = &mut self.unitaries[span as usize];
        if unitary.time != time {
            unitary.set(&self.eigen, time);
        }
        for z in vectors.chunks_exact_mut(self.before.len()) {
            self.before.copy_from_slice(z);
            for (entry, row) in z.iter_mut().zip(&unitary.rows) {
                *entry = row.iter().fold(Complex::ZERO, |sum, &(j, element)| sum + in_lanes(element) * self.before[j]);
            }
        }
    }

    /// Applies `exp(-i D time)` and its kick. Both are exact, since `D` moves no population.
    #[inline(never)]
    pub fn interact(&mut self, potential: &mut dyn Potential, mean_field: &mut dyn AnyMeanField, time: f64) {
        let (vectors, zero_point, adjustment) = mean_field.parts();
        let (n, h) = (self.before.len(), potential.hamiltonian().values());
        let count = (vectors.len() / n) as f64;
        for (weight, &(state, constant)) in self.weights.iter_mut().zip(&self.shifted) {
            let phase = Complex::phase((h[state * (n + 1)] - constant) * -time);
            let mut population = ZERO;
            for z in vectors.chunks_exact_mut(n) {
                population += z[state].norm_sqr();
                z[state] = z[state] * phase;
            }
            *weight = population - zero_point * count;
        }
        self.weights.iter_mut().zip(adjustment).for_each(|(weight, &own)| *weight -= own * count);
        potential.kick(&self.weights, splat(time / count));
    }
}
