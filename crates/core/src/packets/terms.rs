//! The terms of the quantum-classical Liouville equation, as they act on one packet.

use num_complex::Complex64;

use super::COHERENCE;
use super::curves::{Curves, NODES, hermite};
use super::integrals::{Operator, TERMS};
use super::packet::Packet;
use crate::lanes::cos_sinc;

/// The fields that exchange couples to each field.
pub const PARTNERS: [&[usize]; 3] = [&[COHERENCE], &[COHERENCE], &[0, 1]];

/// The force and the phase, as far as a Gaussian can follow them: the best parabola of the surface and line of the gap.
pub fn kick(packet: &mut Packet, field: usize, curves: &Curves, duration: f64) {
    let [_, linear, quadratic] = hermite(curves.surface(field));
    packet.kick(linear / packet.width, 2.0 * quadratic / packet.width.powi(2), duration);
    if field == COHERENCE {
        let [gap, slope] = hermite(curves.gap);
        packet.amplitude *= Complex64::cis(gap * duration);
        packet.wave[0] += slope / packet.width * duration;
    }
}

/// What [`kick`] leaves out.
pub fn remainder(packet: &Packet, field: usize, curves: &Curves) -> Operator {
    let surface: [f64; TERMS + 1] = hermite(curves.surface(field));
    let gap: [f64; TERMS] = if field == COHERENCE { hermite(curves.gap) } else { [0.0; TERMS] };
    let mut operator = Operator::default();
    for n in 2..TERMS {
        let slope = (n + 1) as f64 * surface[n + 1] / packet.width;
        operator.plain[n] = Complex64::new(0.0, gap[n] + packet.wave[1] * slope);
        operator.derived[n] = -slope;
    }
    operator
}

/// The rate at which a packet of field `from` changes field `to`. A density takes the real part.
pub fn exchange(packet: &Packet, [from, to]: [usize; 2], curves: &Curves, mass: f64, step: f64) -> Operator {
    // The factors of `v d` and of `gap d d/dP`.
    let (rotation, recoil) = match (from, to) {
        (0, _) => (1.0, 0.5),
        (1, _) => (-1.0, 0.5),
        (_, 0) => (-2.0, 1.0),
        _ => (2.0, 1.0),
    };
    // The mean over a step of the coherence's phase. Without it, steps resonate with a gap of 2 pi / step.
    let half_turn = curves.gap * (step / 2.0);
    let coupling = curves.coupling * cos_sinc(half_turn * half_turn).1;
    let (turn, push) = (coupling * (rotation / mass), coupling * curves.gap * recoil);
    let on_ridge: [f64; TERMS] = hermite(turn * (NODES * (packet.tilt * packet.width) + packet.momentum));
    let pushes: [f64; TERMS] = hermite(push);
    Operator {
        plain: std::array::from_fn(|n| Complex64::new(on_ridge[n], packet.wave[1] * pushes[n])),
        derived: hermite(turn * packet.height.powi(2) - push),
        curved: None,
    }
}

/// The term `(i / 8) [V'', (d/dP)^2 X]` of the Wigner transform, from one field to another or to itself. It is the
/// first that the quantum-classical equation omits, and the only one for a quadratic potential.
pub fn second_order(packet: &Packet, [from, to]: [usize; 2], curves: &Curves) -> Option<[f64; TERMS]> {
    let [difference, coupling] = curves.curvature(packet.width);
    let factor = match (from, to) {
        (COHERENCE, COHERENCE) => difference,
        (COHERENCE, _) => coupling * [2.0, -2.0][to],
        (_, COHERENCE) => coupling * [1.0, -1.0][from],
        _ => return None,
    };
    Some(hermite(factor / 8.0))
}

/// What a packet adds to the energy when the kinetic coupling is left out: the Wigner transform of
/// `((P + i d)^2 - P^2) / 2m`, with `d` as a matrix.
pub fn without_kinetic_coupling(packet: &Packet, field: usize, curves: &Curves, mass: f64) -> f64 {
    if field == COHERENCE {
        (packet.amplitude * exchange(packet, [COHERENCE, 1], curves, mass, 0.0).integral(packet)).im
    } else {
        packet.amplitude.re * hermite::<1>(curves.coupling * curves.coupling)[0] / (2.0 * mass)
    }
}

/// The mean energy of a density's packet.
pub fn energy(packet: &Packet, field: usize, curves: &Curves, mass: f64) -> f64 {
    hermite::<1>(curves.surface(field))[0] + (packet.momentum.powi(2) + packet.covariance()[2]) / (2.0 * mass)
}
