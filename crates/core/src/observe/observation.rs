use serde::Deserialize;

use super::{names, standard_series};
use crate::lanes::{Complex, Lanes, ONE, ZERO, splat};
use crate::surface::Hamiltonian;

/// A non-zero element of the operator `B` whose `Tr(B rho)` is wanted.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts"))]
#[serde(deny_unknown_fields)]
pub struct OperatorElement {
    row: usize,
    column: usize,
    re: f64,
    im: f64,
}

/// What a block of trajectories contributes to the result at one time.
///
/// The series are the [`standard_series`], the method's own, `Tr(B rho)` if there is an
/// operator, and those of a drive.
#[derive(Clone)]
pub struct Observation {
    states: usize,
    pub series: Vec<Lanes>,
    /// Otherwise a method that needs no eigenvectors may leave the adiabatic populations at zero.
    pub wants_adiabatic: bool,
    /// With the row of its trace.
    operator: Option<(Vec<OperatorElement>, usize)>,
    /// For a weighted trajectory, the energy series is `trace` times the nuclei's own energy, plus `weighted_energy`.
    pub trace: Lanes,
    pub weighted_energy: Option<Lanes>,
    /// The potential energy that, with the kinetic and scalar energy, each trajectory conserves.
    pub electronic_energy: Lanes,
    /// The squared length of the amplitudes, which each trajectory conserves.
    pub norm: Lanes,
    pub hops: Lanes,
    pub frustrated_hops: Lanes,
}

impl Observation {
    /// Gives the names of its series too.
    pub fn new(
        states: usize,
        own_series: Vec<String>,
        operator: Option<Vec<OperatorElement>>,
        drive_series: &[&str],
    ) -> (Self, Vec<String>) {
        let mut series = [standard_series(states), own_series].concat();
        let operator = operator.map(|operator| (operator, series.len()));
        if operator.is_some() {
            series.extend(names(&["correlation.re", "correlation.im"]));
        }
        series.extend(names(drive_series));
        let observation = Self {
            states,
            series: vec![ZERO; series.len()],
            operator,
            wants_adiabatic: true,
            trace: ONE,
            weighted_energy: None,
            electronic_energy: ZERO,
            norm: ZERO,
            hops: ZERO,
            frustrated_hops: ZERO,
        };
        (observation, series)
    }

    /// Fills the diabatic populations and coherences from `<i|rho|j>`.
    #[inline(always)]
    pub fn set_density(&mut self, rho: impl Fn(usize, usize) -> Complex) {
        let mut next = 2 * self.states;
        for i in 0..self.states {
            self.series[i] = rho(i, i).re;
            for j in i + 1..self.states {
                Complex { re: self.series[next], im: self.series[next + 1] } = rho(i, j);
                next += 2;
            }
        }
    }

    /// The row of the real part of `<i|rho|j>`, for `i < j`.
    fn coherence_row(&self, i: usize, j: usize) -> usize {
        2 * self.states + i * (2 * self.states - i - 1) + 2 * (j - i - 1)
    }

    /// `<i|rho|j>`, as it was set.
    pub fn density(&self, i: usize, j: usize) -> Complex {
        if i == j {
            return Complex::real(self.series[i]);
        }
        let row = self.coherence_row(i.min(j), i.max(j));
        let upper = Complex { re: self.series[row], im: self.series[row + 1] };
        if i < j { upper } else { upper.conj() }
    }

    /// Multiplies each `<i|rho|j>` with `i < j` by its factor.
    pub fn scale_coherences(&mut self, factor: impl Fn(usize, usize) -> Complex) {
        for i in 0..self.states {
            for j in i + 1..self.states {
                let row = self.coherence_row(i, j);
                Complex { re: self.series[row], im: self.series[row + 1] } = self.density(i, j) * factor(i, j);
            }
        }
    }

    /// For a `rho` of any trace that need not be Hermitian. The method's first series is its squared Frobenius norm.
    #[inline(always)]
    pub fn set_weighted_density(&mut self, hamiltonian: &Hamiltonian, rho: impl Fn(usize, usize) -> Complex) {
        let (n, h) = (self.states, hamiltonian.values());
        let (mut trace, mut energy, mut squared_norm, mut next) = (ZERO, ZERO, ZERO, 2 * n);
        for i in 0..n {
            let diagonal = rho(i, i);
            self.series[i] = diagonal.re;
            trace += diagonal.re;
            energy += diagonal.re * h[i * n + i];
            squared_norm += diagonal.norm_sqr();
            for j in i + 1..n {
                let (upper, lower) = (rho(i, j), rho(j, i));
                Complex { re: self.series[next], im: self.series[next + 1] } = (upper + lower.conj()) * splat(0.5);
                energy += (upper.re + lower.re) * h[i * n + j];
                squared_norm += upper.norm_sqr() + lower.norm_sqr();
                next += 2;
            }
        }
        (self.trace, self.weighted_energy, self.extra()[0]) = (trace, Some(energy), squared_norm);
        if let Some((operator, row)) = &self.operator {
            let term = |b: &OperatorElement| Complex { re: splat(b.re), im: splat(b.im) } * rho(b.column, b.row);
            Complex { re: self.series[*row], im: self.series[*row + 1] } =
                operator.iter().fold(Complex::ZERO, |sum, element| sum + term(element));
        }
    }

    pub fn adiabatic(&mut self) -> &mut [Lanes] {
        &mut self.series[self.states..2 * self.states]
    }

    pub fn energy(&mut self) -> &mut Lanes {
        &mut self.series[self.states * (self.states + 1)]
    }

    pub fn extra(&mut self) -> &mut [Lanes] {
        &mut self.series[self.states * (self.states + 1) + 1..]
    }
}
