//! The dipole operator on a block's vectors. Its cost is that of its non-zero elements.

use num_complex::Complex64;

use crate::lanes::{Complex, Lanes, ZERO, splat};
use crate::laser::{Coupling, Transition};

#[inline(always)]
pub fn in_lanes(value: Complex64) -> Complex {
    Complex { re: splat(value.re), im: splat(value.im) }
}

/// A state that the dipole joins to others.
#[derive(Default)]
struct Row {
    state: usize,
    below: Vec<(usize, f64)>,
    above: Vec<(usize, f64)>,
}

impl Row {
    /// The row of `rising m + falling m^T`, times `vector`.
    #[inline(always)]
    fn times(&self, vector: &[Complex], rising: Complex, falling: Complex) -> Complex {
        let mut product = Complex::ZERO;
        for (elements, factor) in [(&self.below, rising), (&self.above, falling)] {
            if !elements.is_empty() {
                product +=
                    factor * elements.iter().fold(Complex::ZERO, |sum, &(j, value)| sum + vector[j] * splat(value));
            }
        }
        product
    }
}

pub struct Dipole {
    pub coupling: Coupling,
    rows: Vec<Row>,
    /// Of the raising operator.
    trace: f64,
    term: Vec<Complex>,
    next: Vec<Complex>,
}

impl Dipole {
    pub fn new(coupling: Coupling, states: usize) -> Self {
        let mut rows: Vec<_> = (0..states).map(|state| Row { state, ..Row::default() }).collect();
        for &Transition { upper, lower, value } in &coupling.transitions {
            rows[upper].below.push((lower, value));
            rows[lower].above.push((upper, value));
        }
        rows.retain(|row| row.below.len() + row.above.len() > 0);
        let trace = coupling.transitions.iter().filter(|t| t.upper == t.lower).map(|t| t.value).sum();
        Self { coupling, rows, trace, term: vec![Complex::ZERO; states], next: vec![Complex::ZERO; states] }
    }

    /// `Tr[(a m + a* m^T) (z y* - offset)]`, where `z` is the first of `vectors` and `y` the last.
    #[inline(never)]
    pub fn expectation(&self, amplitude: Complex64, vectors: &[Complex], offset: f64) -> Complex {
        let (rising, y) = (in_lanes(amplitude), &vectors[vectors.len() - self.term.len()..]);
        let constant = Complex::real(splat(-2.0 * offset * self.trace * amplitude.re));
        self.rows
            .iter()
            .fold(constant, |sum, row| sum + y[row.state].conj() * row.times(vectors, rising, rising.conj()))
    }

    /// `Tr[(a m + a* m^T) matrix]`, for a Hermitian matrix that is stored column by column.
    pub fn trace_with(&self, amplitude: Complex64, matrix: &[Complex]) -> Lanes {
        let (rising, n) = (in_lanes(amplitude), self.term.len());
        self.rows.iter().fold(ZERO, |sum, row| sum + row.times(&matrix[row.state * n..], rising, rising.conj()).re)
    }

    /// Applies `exp(i (a m + a* m^T))`, where `area` is the amplitude times the time that it acts.
    #[inline(never)]
    pub fn turn(&mut self, area: Complex64, vectors: &mut [Complex]) {
        let vectors = vectors.chunks_exact_mut(self.term.len());
        if let [Transition { upper, lower, value }] = self.coupling.transitions[..]
            && upper != lower
        {
            let angle = area.norm_sqr().sqrt() * value;
            let (sin, cos) = angle.sin_cos();
            let sine = in_lanes(area * (if angle == 0.0 { value } else { value * sin / angle }));
            for z in vectors {
                (z[upper], z[lower]) = (
                    (z[upper] * splat(cos)).minus_i_times(Complex::ZERO - sine * z[lower]),
                    (z[lower] * splat(cos)).minus_i_times(Complex::ZERO - sine.conj() * z[upper]),
                );
            }
            return;
        }
        let (pieces, orders) = self.coupling.series(area);
        for z in vectors {
            for _ in 0..pieces {
                self.term.copy_from_slice(z);
                for order in 1..=orders {
                    let factor = Complex64::I / (f64::from(order) * f64::from(pieces));
                    let (rising, falling) = (in_lanes(factor * area), in_lanes(factor * area.conj()));
                    for row in &self.rows {
                        self.next[row.state] = row.times(&self.term, rising, falling);
                        z[row.state] += self.next[row.state];
                    }
                    std::mem::swap(&mut self.term, &mut self.next);
                }
            }
        }
    }
}
