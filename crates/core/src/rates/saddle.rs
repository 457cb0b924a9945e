//! Moves the path of the integral to `t - i tau`, through the integrand's saddle.
//!
//! On the real axis a small rate is what is left when oscillations of order 1 cancel. Through the saddle the smallness
//! is a factor in front, and the integrand `exp(-sum even (1 - cos wt)) cos(slope t + sum odd sin wt)` starts level.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::{NEGLIGIBLE, PhaseSpec};
use crate::lanes::{Lanes, ONE, WIDTH, ZERO, exp, from_fn, splat};

/// A smaller factor in front is 0 in floating point, wherever the saddle is.
const UNDERFLOW: f64 = -750.0;
/// Modes above the last that weighs this much are left out.
const WEIGHTLESS: f64 = 1e-13;
const MAX_TRIALS: usize = 400;
const RUNG: f64 = 1.25;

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
    spec: &'a PhaseSpec<'a>,
    reorganization: f64,
    frequencies: Vec<Lanes>,
    huang_rhys: Vec<Lanes>,
    /// Emission weighs `strength exp(-w tau)`, and absorption `strength exp(w (tau - lag))`.
    strengths: Vec<Lanes>,
    /// `exp(-w lag)`.
    factors: Vec<Lanes>,
    lag: f64,
    gap: f64,
    even: Vec<Lanes>,
    odd: Vec<Lanes>,
    /// `exp(w u) - 1 - w u` for each rung of the ladder of `u` that has been needed.
    growths: BTreeMap<i32, Vec<Lanes>>,
}

fn bounded_exp(exponent: Lanes) -> Lanes {
    exp(&exponent.fast_max(splat(-200.0)).fast_min(splat(600.0)))
}

fn in_lanes(values: &[f64], padding: f64) -> Vec<Lanes> {
    values.chunks(WIDTH).map(|chunk| from_fn(|lane| chunk.get(lane).copied().unwrap_or(padding))).collect()
}

impl<'a> Spectrum<'a> {
    pub fn new(spec: &'a PhaseSpec<'a>) -> Self {
        let (frequencies, huang_rhys) = (in_lanes(spec.frequencies, 1.0), in_lanes(spec.huang_rhys, 0.0));
        let reorganization = spec.frequencies.iter().zip(spec.huang_rhys).map(|(w, s)| w * s).sum();
        let zeros = vec![ZERO; frequencies.len()];
        let [strengths, factors, even, odd] = [(); 4].map(|()| zeros.clone());
        Self {
            spec,
            reorganization,
            frequencies,
            huang_rhys,
            strengths,
            factors,
            lag: 0.0,
            gap: 0.0,
            even,
            odd,
            growths: BTreeMap::new(),
        }
    }

    /// Also leaves the weights at `tau` in `even` and `odd`.
    fn height(&mut self, tau: f64) -> Height {
        let (mut value, mut slope, mut curvature) = (ZERO, ZERO, ZERO);
        for (index, (&frequency, &strength)) in self.frequencies.iter().zip(&self.strengths).enumerate() {
            let falling = if tau == 0.0 { ONE } else { bounded_exp(frequency * -tau) };
            let rising = match tau {
                0.0 => self.factors[index],
                _ if tau + tau == self.lag => falling,
                _ => bounded_exp(frequency * (tau - self.lag)),
            };
            let (emission, absorption) = (strength * falling, strength * rising);
            (self.even[index], self.odd[index]) = (emission + absorption, emission - absorption);
            // The change of `even` since `tau` was 0, as a product: a difference would lose the slow modes' digits.
            value += strength * (falling - ONE) * (ONE - rising);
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
    fn descend(&mut self, mut best: Height, mut change: f64) -> Height {
        for _ in 0..MAX_TRIALS {
            if best.slope * best.slope <= 0.1 * best.curvature || best.value < UNDERFLOW {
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
    fn bandwidth(&mut self, modes: usize, saddle: Height) -> f64 {
        let mut bound = |rung: i32| {
            let u = RUNG.powi(rung);
            let growth = |&w: &Lanes| bounded_exp(w * u) - ONE - w * u;
            let growths = self.growths.entry(rung).or_insert_with(|| self.frequencies.iter().map(growth).collect());
            let add = |sum, (&weight, &growth): (&Lanes, &Lanes)| {
                sum + (weight.simd_gt(splat(WEIGHTLESS)) & (weight * growth))
            };
            let sum = self.even[..modes.div_ceil(WIDTH)].iter().zip(growths.iter()).fold(ZERO, add).reduce_add();
            (sum + NEGLIGIBLE) / u + 0.5 * self.spec.broadening.powi(2) * u
        };
        let highest = modes.checked_sub(1).map_or(0.0, |last| self.spec.frequencies[last]);
        let longest = (2.0 * NEGLIGIBLE / saddle.curvature).sqrt().min(40.0 / highest).min(self.spec.horizon);
        let mut rung = longest.log(RUNG).ceil() as i32;
        let mut least = bound(rung);
        loop {
            rung -= 1;
            let next = bound(rung);
            if next < least { least = next } else { return least + saddle.slope.abs() }
        }
    }

    pub fn contour(&mut self, [temperature, gap]: [f64; 2]) -> Contour {
        let (beta, classical) = (1.0 / temperature, self.spec.classical_phase);
        for (index, &frequency) in self.frequencies.iter().enumerate() {
            let factor = bounded_exp(frequency * -beta);
            let shared = if classical { (ONE + factor) * 0.5 } else { ONE };
            self.factors[index] = if classical { ONE } else { factor };
            self.strengths[index] = self.huang_rhys[index] * shared / (ONE - factor);
        }
        (self.lag, self.gap) = if classical { (0.0, gap + self.reorganization) } else { (beta, gap) };
        let start = self.height(0.0);
        // Where Marcus' theory has the saddle; at zero gap that is exact.
        let guess = beta * (0.5 + 0.5 * gap / self.reorganization).min(1.0);
        let change =
            if !classical && guess > 0.0 && guess.is_finite() { guess } else { -start.slope / start.curvature };
        let saddle = self.descend(start, change);
        let weighty = |lanes: &[Lanes]| {
            let weights: &[f64] = wide::bytemuck::cast_slice(lanes);
            weights[..weights.iter().rposition(|weight| weight.abs() > WEIGHTLESS).map_or(0, |last| last + 1)].to_vec()
        };
        let (even, odd) = (weighty(&self.even), weighty(&self.odd));
        Contour {
            log_scale: saddle.value,
            slope: self.gap - self.spec.broadening.powi(2) * saddle.tau,
            step: TAU / self.bandwidth(even.len(), saddle),
            even,
            odd,
        }
    }
}
