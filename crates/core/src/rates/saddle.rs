//! Moves the path of the integral to `t - i tau`, through the integrand's saddle.
//!
//! On the real axis a small rate is what is left when oscillations of order 1 cancel. Through the saddle the smallness
//! is a factor in front, and the integrand `exp(-sum even (1 - cos wt)) cos(slope t + sum odd sin wt)` starts level.

use std::f64::consts::TAU;

use super::{NEGLIGIBLE, PhaseSpec, Point};
use crate::lanes::{Lanes, ONE, WIDTH, ZERO, exp, from_fn, splat};

/// A smaller factor in front is 0 in floating point, wherever the saddle is.
const UNDERFLOW: f64 = -750.0;
/// Modes above the last that weighs this much are left out.
const WEIGHTLESS: f64 = 1e-13;
const MAX_TRIALS: usize = 400;

pub struct Contour {
    pub log_scale: f64,
    pub even: Vec<f64>,
    pub odd: Vec<f64>,
    pub slope: f64,
    /// The longest step whose aliasing is negligible.
    pub step: f64,
}

/// The logarithm of the integrand at `-i tau`, which is convex, and its two derivatives.
#[derive(Clone, Copy)]
struct Height {
    tau: f64,
    value: f64,
    slope: f64,
    curvature: f64,
}

/// The lanes hold successive modes.
pub struct Spectrum<'a> {
    spec: &'a PhaseSpec,
    reorganization: f64,
    frequencies: Vec<Lanes>,
    huang_rhys: Vec<Lanes>,
    /// Emission weighs `strength exp(-w tau)`, and absorption `strength exp(w (tau - lag))`.
    strengths: Vec<Lanes>,
    lag: f64,
    gap: f64,
    even: Vec<Lanes>,
    odd: Vec<Lanes>,
}

fn bounded_exp(exponent: Lanes) -> Lanes {
    exp(&exponent.fast_max(splat(-200.0)).fast_min(splat(600.0)))
}

fn in_lanes(values: &[f64], padding: f64) -> Vec<Lanes> {
    values.chunks(WIDTH).map(|chunk| from_fn(|lane| chunk.get(lane).copied().unwrap_or(padding))).collect()
}

impl<'a> Spectrum<'a> {
    pub fn new(spec: &'a PhaseSpec) -> Self {
        let (frequencies, huang_rhys) = (in_lanes(&spec.frequencies, 1.0), in_lanes(&spec.huang_rhys, 0.0));
        let reorganization = spec.frequencies.iter().zip(&spec.huang_rhys).map(|(w, s)| w * s).sum();
        let zeros = vec![ZERO; frequencies.len()];
        let (strengths, even, odd) = (zeros.clone(), zeros.clone(), zeros);
        Self { spec, reorganization, frequencies, huang_rhys, strengths, lag: 0.0, gap: 0.0, even, odd }
    }

    /// Also leaves the weights at `tau` in `even` and `odd`. The value is short of a constant.
    fn height(&mut self, tau: f64) -> Height {
        let (mut value, mut slope, mut curvature) = (ZERO, ZERO, ZERO);
        for (index, (&frequency, &strength)) in self.frequencies.iter().zip(&self.strengths).enumerate() {
            let emission = strength * bounded_exp(frequency * -tau);
            let absorption = strength * bounded_exp(frequency * (tau - self.lag));
            (self.even[index], self.odd[index]) = (emission + absorption, emission - absorption);
            value += self.even[index];
            slope -= self.odd[index] * frequency;
            curvature += self.even[index] * frequency * frequency;
        }
        let variance = self.spec.broadening * self.spec.broadening;
        Height {
            tau,
            value: value.reduce_add() + (0.5 * variance * tau - self.gap) * tau,
            slope: slope.reduce_add() + variance * tau - self.gap,
            curvature: curvature.reduce_add() + variance,
        }
    }

    /// Newton's method, with the step halved until it leads down. Within a third of a width is near enough.
    fn descend(&mut self, mut best: Height, mut change: f64, floor: f64) -> Height {
        for _ in 0..MAX_TRIALS {
            if best.slope * best.slope <= 0.1 * best.curvature || best.value < floor {
                break;
            }
            let trial = self.height(best.tau + change);
            if trial.value < best.value {
                (best, change) = (trial, -trial.slope / trial.curvature);
                if best.slope * best.slope <= 0.1 * best.curvature {
                    return best;
                }
            } else {
                change = if change * best.slope < 0.0 { change / 2.0 } else { -best.slope / best.curvature };
            }
        }
        self.height(best.tau)
    }

    /// Chernoff's bound on the energy beyond which the integrand's spectrum is negligible.
    fn bandwidth(&self, modes: usize, saddle: Height) -> f64 {
        let bound = |u: f64| {
            let terms = self.frequencies.iter().zip(&self.even).take(modes.div_ceil(WIDTH)).map(|(&w, &weight)| {
                weight.simd_gt(splat(WEIGHTLESS)) & (weight * (bounded_exp(w * u) - ONE - w * u))
            });
            (terms.fold(ZERO, |sum, term| sum + term).reduce_add() + NEGLIGIBLE) / u + 0.5 * self.spec.broadening.powi(2) * u
        };
        let highest = modes.checked_sub(1).map_or(0.0, |last| self.spec.frequencies[last]);
        let mut u = (2.0 * NEGLIGIBLE / saddle.curvature).sqrt().min(40.0 / highest).min(self.spec.horizon);
        let mut least = bound(u);
        loop {
            u *= 0.6;
            let next = bound(u);
            if next < least { least = next } else { return least + saddle.slope.abs() }
        }
    }

    pub fn contour(&mut self, Point { temperature, gap }: Point) -> Contour {
        let (beta, classical) = (1.0 / temperature, self.spec.classical_phase);
        for (index, &frequency) in self.frequencies.iter().enumerate() {
            let factor = bounded_exp(frequency * -beta);
            let shared = if classical { (ONE + factor) * 0.5 } else { ONE };
            self.strengths[index] = self.huang_rhys[index] * shared / (ONE - factor);
        }
        (self.lag, self.gap) = if classical { (0.0, gap + self.reorganization) } else { (beta, gap) };
        let start = self.height(0.0);
        // Where Marcus' theory has the saddle; at zero gap that is exact.
        let guess = beta * (0.5 + 0.5 * gap / self.reorganization).min(1.0);
        let change = if !classical && guess > 0.0 && guess.is_finite() { guess } else { -start.slope / start.curvature };
        let saddle = self.descend(start, change, start.value + UNDERFLOW);
        let flat = |lanes: &[Lanes]| lanes.iter().flat_map(|lanes| lanes.to_array()).collect::<Vec<_>>();
        let (mut even, mut odd) = (flat(&self.even), flat(&self.odd));
        let modes = even.iter().rposition(|&weight| weight > WEIGHTLESS).map_or(0, |last| last + 1);
        even.truncate(modes);
        odd.truncate(modes);
        Contour {
            log_scale: saddle.value - start.value,
            slope: self.gap - self.spec.broadening.powi(2) * saddle.tau,
            step: TAU / self.bandwidth(modes, saddle),
            even,
            odd,
        }
    }
}
