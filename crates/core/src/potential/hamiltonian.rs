use serde::Deserialize;

use crate::lanes::{Lanes, ZERO, splat};

/// An element of a symmetric matrix, with `row <= column`.
#[derive(Clone, Copy, Deserialize)]
pub struct Element {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// A block of diabatic matrices, and which of their elements can be other than zero.
#[derive(Clone)]
pub struct Hamiltonian {
    states: usize,
    /// Row-major, with both triangles.
    values: Vec<Lanes>,
    /// The elements with `row <= column` that depend on position.
    varying: Vec<(usize, usize)>,
    /// For each row, the columns off the diagonal that are not always zero.
    neighbours: Vec<Vec<usize>>,
}

impl Hamiltonian {
    pub fn new(states: usize, constant: &[Element], varying: Vec<(usize, usize)>) -> Self {
        let mut values = vec![ZERO; states * states];
        for element in constant {
            values[element.row * states + element.column] = splat(element.value);
            values[element.column * states + element.row] = splat(element.value);
        }
        let mut neighbours = vec![Vec::new(); states];
        let present = constant.iter().map(|element| (element.row, element.column)).chain(varying.iter().copied());
        for (row, column) in present.filter(|(row, column)| row != column) {
            neighbours[row].push(column);
            neighbours[column].push(row);
        }
        for columns in &mut neighbours {
            columns.sort_unstable();
            columns.dedup();
        }
        Self { states, values, varying, neighbours }
    }

    #[inline(always)]
    pub fn states(&self) -> usize {
        self.states
    }

    #[inline(always)]
    pub fn values(&self) -> &[Lanes] {
        &self.values
    }

    #[inline(always)]
    pub fn varying(&self) -> &[(usize, usize)] {
        &self.varying
    }

    #[inline(always)]
    pub fn neighbours(&self, row: usize) -> &[usize] {
        &self.neighbours[row]
    }

    #[inline(always)]
    pub(super) fn set_varying(&mut self, index: usize, value: Lanes) {
        let (row, column) = self.varying[index];
        self.values[row * self.states + column] = value;
        self.values[column * self.states + row] = value;
    }

    /// Room for [`Self::weigh`].
    pub fn new_weights(&self) -> Vec<Lanes> {
        vec![ZERO; self.varying.len()]
    }

    /// The weight of each varying element in `Tr(rho h)`, given the symmetric real part of `rho`.
    #[inline(always)]
    pub fn weigh(&self, weights: &mut [Lanes], rho: impl Fn(usize, usize) -> Lanes) {
        for (weight, &(row, column)) in weights.iter_mut().zip(&self.varying) {
            let value = rho(row, column);
            *weight = if row == column { value } else { value + value };
        }
    }

    /// `Tr(rho h)`, given the symmetric real part of `rho`.
    pub fn expectation(&self, rho: impl Fn(usize, usize) -> Lanes) -> Lanes {
        let mut sum = ZERO;
        for row in 0..self.states {
            for &column in self.neighbours[row].iter().chain([&row]) {
                sum += self.values[row * self.states + column] * rho(row, column);
            }
        }
        sum
    }
}
