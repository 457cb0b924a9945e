//! How the auxiliary matrices are stored.
//!
//! A Hermitian matrix `S + iA` is the real matrix `S + A`, row by row. Two of these lie side by side as a pair, in the
//! lanes of a vector: either two Hermitian auxiliaries, or the `X` and `Y` of one auxiliary `X + iY`.

use num_complex::Complex64;
use wide::f64x2;

/// Where in its pair a matrix lies.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    First,
    Second,
    Whole,
    /// `X - iY`.
    Adjoint,
}

pub const FORMS: [Form; 4] = [Form::First, Form::Second, Form::Whole, Form::Adjoint];

impl Form {
    /// What each lane counts for in the matrix.
    fn units(self) -> [Complex64; 2] {
        match self {
            Self::First => [Complex64::ONE, Complex64::ZERO],
            Self::Second => [Complex64::ZERO, Complex64::ONE],
            Self::Whole => [Complex64::ONE, Complex64::I],
            Self::Adjoint => [Complex64::ONE, -Complex64::I],
        }
    }

    pub fn squared_norm(self, pair: &[f64x2]) -> f64 {
        let [first, second] = pair.iter().fold(f64x2::ZERO, |sum, &value| sum + value * value).to_array();
        match self {
            Self::First => first,
            Self::Second => second,
            _ => first + second,
        }
    }
}

/// A real 2 by 2 matrix that acts on the lanes.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    straight: f64x2,
    crossed: f64x2,
}

impl Mix {
    /// Takes a matrix from one form to another, times `factor`. A single lane gets the Hermitian part.
    pub fn new(factor: Complex64, from: Form, to: Form) -> Self {
        let entry = |row: usize, column: usize| (to.units()[row].conj() * factor * from.units()[column]).re;
        Self {
            straight: f64x2::from_array([entry(0, 0), entry(1, 1)]),
            crossed: f64x2::from_array([entry(0, 1), entry(1, 0)]),
        }
    }

    pub fn include(&mut self, other: Self) {
        self.straight += other.straight;
        self.crossed += other.crossed;
    }

    #[inline(always)]
    pub fn times(self, factor: f64) -> Self {
        Self { straight: self.straight * factor, crossed: self.crossed * factor }
    }

    #[inline(always)]
    pub fn of(self, value: f64x2) -> f64x2 {
        let [first, second] = value.to_array();
        self.straight * value + self.crossed * f64x2::from_array([second, first])
    }
}

/// Puts a Hermitian matrix, complex and row by row, in the first lane.
pub fn packed(matrix: &[[f64; 2]]) -> Vec<f64x2> {
    matrix.iter().map(|[re, im]| f64x2::from_array([re + im, 0.0])).collect()
}

/// An element of the Hermitian matrix in the first lane.
pub fn element(pair: &[f64x2], states: usize, row: usize, column: usize) -> Complex64 {
    let [own, mirrored] = [row * states + column, column * states + row].map(|index| pair[index].to_array()[0]);
    0.5 * Complex64::new(own + mirrored, own - mirrored)
}

/// Sets to zero, in all pairs, the elements between states that hold different numbers of photons.
pub fn dephased(pairs: &[f64x2], photons: &[i32]) -> Vec<f64x2> {
    let mut kept = pairs.to_vec();
    for (row, own) in kept.chunks_mut(photons.len()).zip(photons.iter().cycle()) {
        for (value, other) in row.iter_mut().zip(photons) {
            if own != other {
                *value = f64x2::ZERO;
            }
        }
    }
    kept
}

/// `factor (a - b)`.
pub fn difference(a: &[f64x2], b: &[f64x2], factor: f64) -> Vec<f64x2> {
    a.iter().zip(b).map(|(&a, &b)| (a - b) * factor).collect()
}
