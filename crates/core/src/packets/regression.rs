//! Stepwise least squares by the sweep operator, which takes a packet into the fit or out of it in one update.

use num_complex::Complex64;

use super::integrals::{Column, entry, spread};
use crate::lanes::{Complex, Lanes, WIDTH, ZERO, get, set};

pub struct Regression {
    /// The lower triangle of the Hermitian Gram matrix, by rows. Among the chosen it becomes minus the inverse.
    re: Vec<Vec<Lanes>>,
    /// Empty for a real matrix.
    im: Vec<Vec<Lanes>>,
    /// The overlaps with each target. Among the chosen they become the amplitudes that fit it.
    targets: [Vec<Complex>; 2],
    pub chosen: Vec<bool>,
}

impl Regression {
    /// Each of `rows` reaches at least to the diagonal. A real fit takes the real part of everything.
    pub fn new(rows: Vec<Vec<Complex>>, mut targets: [Vec<Complex>; 2], is_real: bool) -> Self {
        let part = |take: fn(&Complex) -> Lanes| rows.iter().map(|row| row.iter().map(take).collect()).collect();
        if is_real {
            targets.iter_mut().flatten().for_each(|block| block.im = ZERO);
        }
        let im = if is_real { Vec::new() } else { part(|block| block.im) };
        Self { re: part(|block| block.re), im, targets, chosen: vec![false; rows.len()] }
    }

    /// Solves the equations of a real matrix, given as its lower triangle, with every packet chosen.
    pub fn solve(re: Vec<Vec<Lanes>>, target: Vec<Complex>) -> Vec<Complex64> {
        let (count, unused) = (re.len(), vec![Complex::ZERO; target.len()]);
        let mut fit = Self { re, im: Vec::new(), targets: [target, unused], chosen: vec![false; count] };
        (0..count).for_each(|k| fit.sweep(k));
        fit.amplitudes()
    }

    fn diagonal(&self, k: usize) -> f64 {
        get(&self.re[k][k / WIDTH], k % WIDTH)
    }

    /// How much the squared residual of one target differs with and without a packet.
    pub fn gain_for(&self, target: usize, k: usize) -> f64 {
        entry(&self.targets[target], k).norm_sqr() / self.diagonal(k).abs()
    }

    /// Among the chosen, the packet that gains least; among the others, the one that gains most.
    pub fn marginal(&self, chosen: bool) -> Option<(usize, f64)> {
        let gains = (0..self.chosen.len())
            .filter(|&k| self.chosen[k] == chosen)
            .map(|k| (k, self.gain_for(0, k) + self.gain_for(1, k)));
        gains.reduce(|best, next| if (next.1 < best.1) == chosen { next } else { best })
    }

    /// The amplitudes that fit the first target, with zero for the packets that are not chosen.
    pub fn amplitudes(&self) -> Vec<Complex64> {
        (0..self.chosen.len()).map(|k| entry(&self.targets[0], k) * f64::from(self.chosen[k])).collect()
    }

    /// A column of the inverse Gram matrix. Only its chosen rows have a meaning.
    pub fn inverse(&self, k: usize) -> Column {
        self.column(k).into_iter().map(|block| Complex::ZERO - block).enumerate().collect()
    }

    fn column(&self, k: usize) -> Vec<Complex> {
        let (block, lane) = (k / WIDTH, k % WIDTH);
        let imaginary = |i: usize, block: usize| self.im.get(i).map_or(ZERO, |row| row[block]);
        let mut column = vec![Complex::ZERO; self.targets[0].len()];
        for j in 0..=block {
            column[j] = Complex { re: self.re[k][j], im: -imaginary(k, j) };
        }
        for i in k..column.len() * WIDTH {
            let re = self.re.get(i).map_or(0.0, |row| get(&row[block], lane));
            let im = if i == k { 0.0 } else { get(&imaginary(i, block), lane) };
            column[i / WIDTH].set(i % WIDTH, re, im);
        }
        column
    }

    /// Chooses packet `k`, or drops it if it was chosen.
    #[inline(never)]
    pub fn sweep(&mut self, k: usize) {
        let (pivot, column) = (self.diagonal(k), self.column(k));
        let (block, lane) = (k / WIDTH, k % WIDTH);
        for i in 0..self.chosen.len() {
            let factor = entry(&column, i) / pivot;
            if factor == Complex64::ZERO {
                continue;
            }
            // Row k is its column's conjugate; the other rows lose their part along it.
            let (by, own) =
                (spread(if i == k { (-1.0 / pivot.abs()).into() } else { factor }), factor * pivot.signum());
            let own = if i == k { (-1.0 / pivot).into() } else { own };
            if i == k {
                self.re[k].fill(ZERO);
                self.im.get_mut(k).into_iter().for_each(|row| row.fill(ZERO));
            }
            if let Some(im) = self.im.get_mut(i) {
                for ((re, im), other) in self.re[i].iter_mut().zip(im.iter_mut()).zip(&column) {
                    *re -= by.re * other.re + by.im * other.im;
                    *im -= by.im * other.re - by.re * other.im;
                }
                if i >= k {
                    set(&mut im[block], lane, own.im);
                }
            } else {
                self.re[i].iter_mut().zip(&column).for_each(|(re, other)| *re -= by.re * other.re);
            }
            if i >= k {
                set(&mut self.re[i][block], lane, own.re);
            }
        }
        for target in &mut self.targets {
            let share = entry(target, k) / pivot;
            target.iter_mut().zip(&column).for_each(|(value, &other)| *value = *value - other * spread(share));
            target[block].set(lane, share.re * pivot.signum(), share.im * pivot.signum());
        }
        self.chosen[k] = !self.chosen[k];
    }
}
