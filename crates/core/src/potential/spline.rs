//! Curves along one coordinate, as cubic pieces between shared knots.

use serde::Deserialize;

use super::anharmonic::Program;
use crate::lanes::{Lanes, WIDTH, ZERO, from_fn, get, splat};

/// `ts/engine/potential.ts` describes each field. The slots hold the position, the values, and then the slopes.
#[derive(Clone, Deserialize)]
pub struct Spec {
    knots: Vec<f64>,
    coefficients: Vec<[f64; 4]>,
    low: Option<f64>,
    high: Option<f64>,
}

#[derive(Clone)]
pub struct Spline {
    spec: Spec,
    curves: usize,
    /// The mean number of pieces in a unit of length, which finds the piece at once among equally spaced knots.
    density: f64,
}

impl Spline {
    #[inline(always)]
    fn piece(&self, position: f64) -> usize {
        let knots = &self.spec.knots;
        let guess = (((position - knots[0]) * self.density) as usize).min(knots.len() - 2);
        if knots[guess] <= position && position <= knots[guess + 1] {
            return guess;
        }
        knots[1..knots.len() - 1].partition_point(|&knot| knot <= position)
    }
}

impl Program for Spline {
    type Spec = Spec;

    fn new(spec: &Spec, _: usize) -> (Self, Vec<Lanes>) {
        let pieces = spec.knots.len() - 1;
        let (curves, density) =
            (spec.coefficients.len() / pieces, pieces as f64 / (spec.knots[pieces] - spec.knots[0]));
        (Self { spec: spec.clone(), curves, density }, vec![ZERO; 1 + 2 * curves])
    }

    #[inline(never)]
    fn run(&self, slots: &mut [Lanes]) {
        let Spec { knots, coefficients, low, high } = &self.spec;
        let position = slots[0];
        let (below, above) =
            (position.simd_lt(splat(low.unwrap_or(f64::MIN))), position.simd_gt(splat(high.unwrap_or(f64::MAX))));
        let held = below.select(splat(low.unwrap_or(0.0)), above.select(splat(high.unwrap_or(0.0)), position));
        let pieces: [usize; WIDTH] = std::array::from_fn(|lane| self.piece(get(&held, lane)));
        // A set mask is a NaN, so a position off the table is reported like any other hole in a potential.
        let off_table = held.simd_lt(splat(knots[0])) | held.simd_gt(splat(knots[knots.len() - 1]));
        let t = (held - from_fn(|lane| knots[pieces[lane]])) | off_table;
        let rows = pieces.map(|piece| &coefficients[piece * self.curves..][..self.curves]);
        let (values, slopes) = slots[1..].split_at_mut(self.curves);
        for (curve, (value, slope)) in values.iter_mut().zip(slopes).enumerate() {
            let coefficient = |power: usize| from_fn(|lane| rows[lane][curve][power]);
            let cubic = coefficient(3) * t;
            let quadratic = cubic + coefficient(2);
            let linear = quadratic * t + coefficient(1);
            *value = linear * t + coefficient(0);
            *slope = !(below | above) & (linear + (quadratic + cubic) * t);
        }
    }
}
