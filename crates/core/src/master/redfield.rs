//! The time-convolutionless equation of second order in the baths (Breuer and Petruccione 2002, chapter 9):
//! `d rho / dt = -i [H, rho] - sum [Q, L rho - rho L*]`, with `L(t) = int_0^t C(s) exp(-iHs) Q exp(iHs) ds`.
//!
//! The values are the density matrix in the eigenbasis and interaction picture of `H`.

use num_complex::Complex64;

use super::line_shape::LineShape;
use super::{Equation, MasterSpec, Record, dense};
use crate::eigen::symmetric_eigen;
use crate::laser::{Beams, Coupling, Pulse};

/// `Q = sum u w^T` over the rows that it has in the diabatic basis, so the bath of one site costs no product of matrices.
struct Bath {
    factors: Vec<[Vec<f64>; 2]>,
    operator: Vec<f64>,
    spectrum: usize,
    displacement: f64,
}

/// Of one spectrum: `int_0^t C(s) exp(-i gap s) ds` for each gap, and the line shape at `t`.
struct Memory {
    integrals: Vec<Complex64>,
    value: Complex64,
    slope: Complex64,
}

struct Field {
    coupling: Coupling,
    pulses: Vec<Pulse>,
    start: f64,
    raising: Vec<f64>,
}

pub struct Redfield {
    states: usize,
    energies: Vec<f64>,
    /// As rows.
    vectors: Vec<f64>,
    baths: Vec<Bath>,
    memories: Vec<Memory>,
    field: Option<Field>,
    time: f64,
    interval: f64,
    /// For each gap: `exp(-i gap t)`, and its [`moment_weights`].
    phases: Vec<Complex64>,
    weights: Vec<[Complex64; 2]>,
    matrices: [Vec<Complex64>; 2],
    columns: [Vec<Complex64>; 3],
}

/// The straight line that best fits `exp(-i gap s)` over an interval from 0, as its middle value and its slope. Times the
/// exact moments of `C`, they give the integral to fourth order, however fast `C` varies.
fn moment_weights(gap: f64, interval: f64) -> [Complex64; 2] {
    let x = 0.5 * gap * interval;
    let middle = Complex64::cis(-x);
    let sinc = if x == 0.0 { 1.0 } else { -middle.im / x };
    let bessel = if x.abs() < 1e-2 { x / 3.0 - x.powi(3) / 30.0 } else { (sinc - middle.re) / x };
    [middle * sinc, middle * Complex64::new(0.0, -6.0 * bessel / interval)]
}

/// `U M U^T`, with the element of `U` in row `i` and column `k` at `i * strides[0] + k * strides[1]`.
fn transformed(matrix: &[Complex64], vectors: &[f64], states: usize, strides: [usize; 2]) -> Vec<Complex64> {
    let apply_and_transpose = |matrix: &[Complex64]| -> Vec<Complex64> {
        let element = |at: usize| {
            let row = matrix[at % states * states..][..states].iter().enumerate();
            row.map(|(k, value)| value * vectors[at / states * strides[0] + k * strides[1]]).sum()
        };
        (0..states * states).map(element).collect()
    };
    apply_and_transpose(&apply_and_transpose(matrix))
}

/// The rows of a diabatic matrix that are not zero, as `u w^T` in the eigenbasis, and their sum.
fn factorized(matrix: &[f64], vectors: &[f64], states: usize) -> (Vec<[Vec<f64>; 2]>, Vec<f64>) {
    let (mut factors, mut sum) = (Vec::new(), vec![0.0; states * states]);
    for (index, row) in matrix.chunks(states).enumerate().filter(|(_, row)| row.iter().any(|&value| value != 0.0)) {
        let u: Vec<f64> = vectors.chunks(states).map(|vector| vector[index]).collect();
        let w: Vec<f64> = vectors.chunks(states).map(|own| own.iter().zip(row).map(|(a, b)| a * b).sum()).collect();
        for (at, element) in sum.iter_mut().enumerate() {
            *element += u[at / states] * w[at % states];
        }
        factors.push([u, w]);
    }
    (factors, sum)
}

impl Redfield {
    pub fn new(spec: &MasterSpec, shapes: &[LineShape]) -> Option<Self> {
        let (states, interval) = (spec.states, 0.5 * spec.step);
        let eigen = symmetric_eigen(&dense(&spec.hamiltonian, states), states)?;
        let (energies, vectors) = (eigen.values, eigen.vectors);
        let baths = spec.baths.iter().map(|bath| {
            let (factors, operator) = factorized(&dense(&bath.operator, states), &vectors, states);
            Bath { factors, operator, spectrum: bath.spectrum, displacement: bath.displacement }
        });
        let field = spec.drive.as_ref().map(|drive| {
            let (coupling, mut raising) = (Coupling::new(&drive.laser, states), vec![0.0; states * states]);
            coupling.transitions.iter().for_each(|own| raising[own.upper * states + own.lower] += own.value);
            let raising = factorized(&raising, &vectors, states).1;
            Field { coupling, pulses: drive.laser.pulses.clone(), start: drive.start, raising }
        });
        let (matrix, column) = (|| vec![Complex64::ZERO; states * states], || vec![Complex64::ZERO; states]);
        let gaps = (0..states * states).map(|at| energies[at / states] - energies[at % states]);
        Some(Self {
            states,
            baths: baths.collect(),
            memories: shapes.iter().map(|s| Memory { integrals: matrix(), value: s.value, slope: s.slope }).collect(),
            field,
            time: 0.0,
            interval,
            phases: vec![Complex64::ONE; states * states],
            weights: gaps.map(|gap| moment_weights(gap, interval)).collect(),
            matrices: [matrix(), matrix()],
            columns: [column(), column(), column()],
            energies,
            vectors,
        })
    }

    pub fn in_eigenbasis(&self, density: &[Complex64]) -> Vec<Complex64> {
        transformed(density, &self.vectors, self.states, [self.states, 1])
    }
}

#[inline(never)]
fn add_scaled(sum: &mut [Complex64], factor: Complex64, row: &[Complex64]) {
    sum.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
}

impl Equation for Redfield {
    fn update(&mut self, time: f64, shapes: &[LineShape], record: &mut Record) {
        for (memory, &LineShape { value, slope, .. }) in self.memories.iter_mut().zip(shapes) {
            let area = slope - memory.slope;
            let moment = (slope + memory.slope) * (0.5 * self.interval) - (value - memory.value);
            for ((integral, phase), weights) in memory.integrals.iter_mut().zip(&self.phases).zip(&self.weights) {
                *integral += phase * (area * weights[0] + moment * weights[1]);
            }
            (memory.value, memory.slope) = (value, slope);
        }
        let turns = &mut self.columns[0];
        turns.iter_mut().zip(&self.energies).for_each(|(turn, energy)| *turn = Complex64::cis(-energy * time));
        for (row, left) in self.phases.chunks_mut(self.states).zip(&*turns) {
            row.iter_mut().zip(&*turns).for_each(|(phase, right)| *phase = left * right.conj());
        }
        self.time = time;
        record.work += ((3 * shapes.len() + 1) * self.phases.len() + 20 * self.states) as f64;
    }

    /// They are `-(D + D*)`, with `D = sum (Q L rho - L rho Q)` and `i rho` times the field's Hamiltonian.
    fn add_slopes(&mut self, values: &[Complex64], slopes: &mut [Complex64], record: &mut Record) {
        let (states, [density, memory], [right, left, product]) = (self.states, &mut self.matrices, &mut self.columns);
        let mut passes = 3;
        density.iter_mut().zip(values).zip(&self.phases).for_each(|((own, value), phase)| *own = value * phase);
        for Bath { factors, operator, spectrum, displacement } in &self.baths {
            let Memory { integrals, slope, .. } = &self.memories[*spectrum];
            memory.iter_mut().zip(integrals).zip(operator).for_each(|((own, integral), q)| *own = integral * q);
            // The mean force of a bath that started displaced is -2 displacement Im G'.
            memory.iter_mut().step_by(states + 1).for_each(|own| own.im -= displacement * slope.im);
            for [u, w] in factors {
                left.fill(Complex64::ZERO);
                product.fill(Complex64::ZERO);
                for (a, (row, of_memory)) in density.chunks(states).zip(memory.chunks(states)).enumerate() {
                    right[a] = row.iter().zip(u).map(|(value, u)| value * u).sum();
                    left.iter_mut().zip(of_memory).for_each(|(sum, value)| *sum += value * w[a]);
                }
                density.chunks(states).zip(&*left).for_each(|(row, &factor)| add_scaled(product, factor, row));
                for ((row, of_memory), u) in slopes.chunks_mut(states).zip(memory.chunks(states)).zip(u) {
                    let own: Complex64 = of_memory.iter().zip(&*right).map(|(a, b)| a * b).sum();
                    row.iter_mut().zip(&*product).zip(w).for_each(|((sum, value), w)| *sum += value * u - own * w);
                }
            }
            passes += 1 + 4 * factors.len();
        }
        if let Some(Field { coupling, pulses, start, raising }) = &self.field {
            let amplitude = coupling.amplitude(Beams { pulses, probe: None }.fields(start + self.time).0);
            if amplitude != Complex64::ZERO {
                for (a, sum) in slopes.chunks_mut(states).enumerate() {
                    for (b, row) in density.chunks(states).enumerate() {
                        let element = amplitude * raising[a * states + b] + amplitude.conj() * raising[b * states + a];
                        add_scaled(sum, -Complex64::I * element, row);
                    }
                }
                passes += states;
            }
        }
        for a in 0..states {
            for b in a..states {
                let (at, mirror) = (a * states + b, b * states + a);
                slopes[at] = -(slopes[at] + slopes[mirror].conj()) * self.phases[mirror];
                slopes[mirror] = slopes[at].conj();
            }
        }
        record.work += (passes * (states * states + 10)) as f64;
    }

    fn density(&self, values: &[Complex64]) -> Vec<Complex64> {
        let turned: Vec<_> = values.iter().zip(&self.phases).map(|(value, phase)| value * phase).collect();
        transformed(&turned, &self.vectors, self.states, [1, self.states])
    }
}
