//! The corrections that need only the present geometry.

use serde::Deserialize;

use crate::lanes::{Complex, ZERO, exp, splat};
use crate::methods::active_surface::{ActiveSurface, occupation};
use crate::potential::Potential;
use crate::size::Size;

/// Fang and Hammes-Schiffer 1999.
#[inline(never)]
pub fn reset_where_uncoupled(electrons: &mut ActiveSurface<impl Size>, potential: &dyn Potential, threshold: f64) {
    let mut uncoupled = !ZERO;
    for a in 1..electrons.size.get() {
        electrons.weigh_with(potential.hamiltonian(), a);
        let limit = electrons.gap(a) * threshold;
        uncoupled &= potential.lengths(&electrons.weights).direction.simd_le(limit * limit);
    }
    for (a, amplitude) in electrons.amplitudes.iter_mut().enumerate() {
        *amplitude = Complex::select(uncoupled, Complex::real(occupation(a)), *amplitude);
    }
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(rename_all = "kebab-case")]
pub enum Damps {
    Amplitudes,
    Populations,
}

/// Granucci and Persico 2007: what it `damps` of each inactive state decays at the rate `|gap| / (1 + constant / kinetic energy)`.
#[inline(never)]
pub fn damp_by_energy(
    electrons: &mut ActiveSurface<impl Size>,
    potential: &dyn Potential,
    constant: f64,
    damps: Damps,
    dt: f64,
) {
    let kinetic = potential.kinetic_energy();
    let exposure = kinetic / (kinetic + constant) * if damps == Damps::Populations { 0.5 * dt } else { dt };
    let mut lost = ZERO;
    for a in 1..electrons.size.get() {
        let damped = electrons.amplitudes[a] * exp(&(-electrons.gap(a).abs() * exposure));
        lost += electrons.amplitudes[a].norm_sqr() - damped.norm_sqr();
        // Left to decay further, an amplitude would reach the subnormal numbers, whose arithmetic is slow.
        electrons.amplitudes[a] = Complex::select(damped.norm_sqr().simd_lt(splat(1e-200)), Complex::ZERO, damped);
    }
    electrons.add_to_active(lost.fast_max(ZERO));
}
