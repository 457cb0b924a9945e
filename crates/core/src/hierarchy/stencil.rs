//! Sparse maps that keep a matrix Hermitian, as real maps of its stored form.

use num_complex::Complex64;
use wide::f64x2;

use super::lanes::Mix;
use crate::surface::Element;

/// So many pairs go through a stencil together, which spreads the cost of reading it.
pub const BATCH: usize = 4;

/// The row, column and value of each element that is not zero. Elements in one place add up.
pub type Sparse = Vec<(usize, usize, Complex64)>;

/// A real symmetric matrix, times `factor`.
pub fn symmetric(elements: &[Element], factor: Complex64) -> Sparse {
    let mirrored = elements.iter().filter(|e| e.row != e.column).map(|e| (e.column, e.row, factor * e.value));
    elements.iter().map(|e| (e.row, e.column, factor * e.value)).chain(mirrored).collect()
}

#[derive(Clone, Copy)]
struct Entry {
    to: u32,
    from: u32,
    value: f64,
}

#[derive(Clone)]
pub struct Stencil {
    /// By rising `to`.
    entries: Vec<Entry>,
    /// Where the entries for each element end.
    ends: Vec<usize>,
    /// The largest sum of magnitudes in a row.
    pub norm: f64,
}

impl Stencil {
    /// `fill(to, row)` adds the factors of one element's sources to zeros. The whole map would be too large to hold.
    fn from_rows(size: usize, fill: &dyn Fn(usize, &mut [f64])) -> Self {
        let mut stencil = Self { entries: Vec::new(), ends: Vec::new(), norm: 0.0 };
        let mut row = vec![0.0; size];
        for to in 0..size {
            fill(to, &mut row);
            let filled = (0..).zip(&row).filter(|&(_, &value)| value != 0.0);
            stencil.entries.extend(filled.map(|(from, &value)| Entry { to: to as u32, from, value }));
            stencil.ends.push(stencil.entries.len());
            stencil.norm = stencil.norm.max(row.iter_mut().map(|value| std::mem::take(value).abs()).sum());
        }
        stencil
    }

    /// `rho -> A rho + rho A^+`.
    pub fn product(states: usize, a: &Sparse) -> Self {
        Self::from_rows(states * states, &|to, sources| {
            let mut add = |row: usize, column: usize, value: Complex64| {
                sources[row * states + column] += value.re;
                sources[column * states + row] += value.im;
            };
            let (row, column) = (to / states, to % states);
            for &(i, j, value) in a {
                if i == row {
                    add(j, column, value);
                }
                if i == column {
                    add(row, j, value.conj());
                }
            }
        })
    }

    /// `rho -> -i [A, rho]`.
    pub fn commutator(states: usize, a: &[Element]) -> Self {
        Self::product(states, &symmetric(a, -Complex64::I))
    }

    /// This map plus `factor` times the square of `other`.
    pub fn plus_square(&self, other: &Self, factor: f64) -> Self {
        Self::from_rows(self.ends.len(), &|to, sources| {
            for entry in self.row(to) {
                sources[entry.from as usize] = entry.value;
            }
            for second in other.row(to) {
                for first in other.row(second.from as usize) {
                    sources[first.from as usize] += factor * second.value * first.value;
                }
            }
        })
    }

    fn row(&self, to: usize) -> &[Entry] {
        &self.entries[to.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[to]]
    }

    pub fn reaches(&self, element: usize) -> bool {
        !self.row(element).is_empty()
    }

    /// Multiplications in one use.
    pub fn cost(&self) -> usize {
        self.entries.len()
    }

    /// Adds the image of one pair.
    #[inline(always)]
    pub fn add(&self, mix: Mix, pair: &[f64x2], sum: &mut [f64x2]) {
        for entry in &self.entries {
            sum[entry.to as usize] += mix.of(pair[entry.from as usize]) * entry.value;
        }
    }

    /// Adds the images of whole batches of pairs.
    #[inline(never)]
    pub fn add_batches(&self, factor: f64, pairs: &[f64x2], sums: &mut [f64x2]) {
        let size = self.ends.len();
        for (batch, sums) in pairs.chunks_exact(BATCH * size).zip(sums.chunks_exact_mut(BATCH * size)) {
            let pair = |place: usize| &batch[place * size..][..size];
            let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
            let mut start = 0;
            for (to, &end) in self.ends.iter().enumerate() {
                let mut totals = [f64x2::ZERO; BATCH];
                for entry in &self.entries[start..end] {
                    let (from, value) = (entry.from as usize, f64x2::splat(entry.value));
                    totals[0] += value * a[from];
                    totals[1] += value * b[from];
                    totals[2] += value * c[from];
                    totals[3] += value * d[from];
                }
                for pair in 0..BATCH {
                    sums[pair * size + to] += totals[pair] * factor;
                }
                start = end;
            }
        }
    }
}
