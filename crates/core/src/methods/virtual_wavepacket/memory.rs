//! The populations and their memory integrals: Eqs. 40 and 61-64.
//!
//! With `W_n = exp(i phi_n) Z_n` for the active state `a` and the other `b`, this keeps `P_a - P_b` and `2 (W_a - W_b)`.
//! The coupling turns these into each other as a rotation, which stays exact however narrow the crossing.

use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, cos_sinc, dot, exp, splat};

/// `(sqrt(5) - 1) / 2`, for which Mehler's formula sums to a Gaussian in the difference.
const LAMBDA: f64 = 0.618_033_988_749_894_9;
/// Beyond this separation every function of the longest series has vanished.
const FARTHEST: f64 = 40.0;

/// The functions `Y_j`, with `sum_j Y_j(x) Y_j(y) = exp(-(x - y)^2)`.
struct HermiteSeries {
    values: Vec<Lanes>,
    /// What `x Y_(j-1)` and `Y_(j-2)` each add to `Y_j`.
    recurrence: Vec<(f64, f64)>,
}

impl HermiteSeries {
    fn new(highest: usize) -> Self {
        let factors = |j: f64| ((2.0 * LAMBDA / j).sqrt(), -LAMBDA * ((j - 1.0) / j).sqrt());
        Self { values: vec![ZERO; highest + 1], recurrence: (1..=highest).map(|j| factors(j as f64)).collect() }
    }

    #[inline(always)]
    fn at(&mut self, separation: Lanes) -> &[Lanes] {
        let x = separation.fast_max(splat(-FARTHEST)).fast_min(splat(FARTHEST));
        let (mut last, mut before) = (exp(&(x * x * (LAMBDA - 1.0))) * LAMBDA.sqrt().sqrt(), ZERO);
        self.values[0] = last;
        for (value, &(near, far)) in self.values[1..].iter_mut().zip(&self.recurrence) {
            (last, before) = (x * near * last + before * far, last);
            *value = last;
        }
        &self.values
    }
}

pub struct Memory {
    series: HermiteSeries,
    /// One over the length of the series at no separation.
    normalizer: Lanes,
    /// `P_a - P_b`.
    inversion: Lanes,
    differences: Vec<Complex>,
    /// `2 (W_a + W_b)`. Empty where one phase serves both terms, for then it never acts on the populations.
    sums: Vec<Complex>,
    /// Not yet applied: `W_a` is to turn back by `phase + split`, and `W_b` by `phase - split`.
    pub phase: Lanes,
    pub split: Lanes,
}

impl Memory {
    pub fn new(highest: usize, two_phases: bool) -> Self {
        let mut series = HermiteSeries::new(highest);
        let origin = series.at(ZERO);
        Self {
            normalizer: ONE / dot(origin, origin).sqrt(),
            series,
            inversion: ONE,
            differences: vec![Complex::ZERO; highest + 1],
            sums: vec![Complex::ZERO; if two_phases { highest + 1 } else { 0 }],
            phase: ZERO,
            split: ZERO,
        }
    }

    /// Starts the lanes of `mask` from a pure state with these amplitudes, whose two packets coincide.
    pub fn start(&mut self, mask: Mask, active: Complex, other: Complex) {
        let coherence = active.conj() * other * (self.normalizer * 2.0);
        for (difference, &y) in self.differences.iter_mut().zip(self.series.at(ZERO)) {
            *difference = Complex::select(mask, coherence * y, *difference);
        }
        for sum in &mut self.sums {
            *sum = Complex::select(mask, Complex::ZERO, *sum);
        }
        self.inversion = mask.select(active.norm_sqr() - other.norm_sqr(), self.inversion);
        (self.phase, self.split) = (!mask & self.phase, !mask & self.split);
    }

    /// Of the active state.
    #[inline(always)]
    pub fn population(&self) -> Lanes {
        (ONE + self.inversion) * 0.5
    }

    #[inline(always)]
    fn apply_phases(&mut self) {
        let turn = Complex::phase(-std::mem::take(&mut self.phase));
        if self.sums.is_empty() {
            return self.differences.iter_mut().for_each(|difference| *difference = *difference * turn);
        }
        let Complex { re: cos, im: sin } = Complex::phase(std::mem::take(&mut self.split));
        for (difference, sum) in self.differences.iter_mut().zip(&mut self.sums) {
            let (u, v) = (*difference * turn, *sum * turn);
            (*difference, *sum) = ((u * cos).minus_i_times(v * sin), (v * cos).minus_i_times(u * sin));
        }
    }

    /// Lets the states turn by `angle`, the integral of `d`. Gives `D(t, t)` of the series, which should be 1.
    #[inline(never)]
    pub fn couple(&mut self, angle: Lanes, separation: Lanes) -> Lanes {
        self.apply_phases();
        let series = self.series.at(separation);
        let norm = dot(series, series);
        let along = series.iter().zip(&self.differences).fold(ZERO, |sum, (&y, difference)| sum + y * difference.re);
        let (cos, sinc) = cos_sinc(angle * angle * norm);
        let sin = angle * sinc;
        let gain = (cos * self.inversion - sin * along) * (sin + sin);
        self.inversion -= (cos * along + sin * norm * self.inversion) * (sin + sin);
        for (difference, &y) in self.differences.iter_mut().zip(series) {
            difference.re += y * gain;
        }
        for (sum, &y) in self.sums.iter_mut().zip(series) {
            sum.re += y * (angle + angle);
        }
        norm
    }

    /// The other state becomes the active one in the lanes of `mask`.
    pub fn exchange(&mut self, mask: Mask) {
        let sign = mask.select(-ONE, ONE);
        self.inversion *= sign;
        self.phase *= sign;
        self.differences.iter_mut().for_each(|difference| difference.im *= sign);
        self.sums.iter_mut().for_each(|sum| sum.re *= sign);
    }

    /// `<other|rho|active>`.
    pub fn coherence(&mut self, separation: Lanes) -> Complex {
        self.apply_phases();
        let terms = self.differences.iter().zip(self.series.at(separation));
        terms.fold(Complex::ZERO, |sum, (&difference, &y)| sum + difference * y) * (self.normalizer * 0.5)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::from_fn;

    fn largest_error(highest: usize, reach: f64) -> f64 {
        let mut series = HermiteSeries::new(highest);
        let x = from_fn(|lane| reach * (lane as f64 / 3.5 - 1.0));
        let left = series.at(x).to_vec();
        let errors = (-20..=20).flat_map(|k| {
            let y = splat(reach * f64::from(k) / 20.0);
            (dot(&left, series.at(y)) - (-(x - y) * (x - y)).exp()).abs().to_array()
        });
        errors.fold(0.0, f64::max)
    }

    #[test]
    fn the_series_converges_to_the_gaussian_overlap() {
        assert!((0.01..0.03).contains(&largest_error(5, 1.5)));
        assert!(largest_error(20, 3.0) < 1e-4);
        assert!(largest_error(200, 10.0) < 1e-12);
    }

    #[test]
    fn the_series_vanishes_far_away() {
        let mut series = HermiteSeries::new(200);
        assert!(series.at(splat(1e200)).iter().flat_map(|y| y.to_array()).all(|y| y.abs() < 1e-100));
    }
}
