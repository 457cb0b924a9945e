//! Cyclic Jacobi rotations on a block of matrices. Nearly diagonal ones take one or two sweeps.

use crate::lanes::{Lanes, Mask, ONE, ZERO, any, polynomial, splat};
use crate::size::Size;

/// Rotations by less than this are left undone: energies are then off by its square.
pub const SMALLEST_ANGLE: f64 = 1e-7;
/// Elements below this share of the largest are rounding noise, which must not mix degenerate states.
pub const NOISE: f64 = 1e-14;
/// Convergence is quadratic, so finite matrices never get here.
const MAX_SWEEPS: usize = 40;
const GENTLE: f64 = 0.015;

/// Diagonalises the upper triangle of `matrix` in place, and leaves the eigenvectors as the rows of `rotation`.
///
/// No rotation exceeds 45 degrees and nothing is sorted, so eigenvector `a` is the continuation of basis vector `a`.
/// After the first sweep, rotations by less than `leftover` are left undone.
#[inline(always)]
pub fn diagonalize(size: impl Size, matrix: &mut [Lanes], rotation: &mut [Lanes], leftover: f64) {
    let n = size.get();
    let (matrix, rotation) = (&mut matrix[..n * n], &mut rotation[..n * n]);
    let mut largest = ZERO;
    for i in 0..n {
        largest = largest.fast_max(matrix[i * n + i].abs());
        for j in 0..n {
            rotation[i * n + j] = if i == j { ONE } else { ZERO };
        }
    }
    let noise = largest * NOISE + 1e-150;
    for sweep in 0..MAX_SWEEPS {
        let smallest = if sweep == 0 { SMALLEST_ANGLE } else { leftover };
        let mut rotated = false;
        for p in 0..n {
            for q in p + 1..n {
                let half_gap = (matrix[q * n + q] - matrix[p * n + p]) * 0.5;
                let needed = matrix[p * n + q].abs().simd_gt(half_gap.abs() * smallest + noise);
                if any(needed) {
                    rotate(n, matrix, rotation, (p, q), half_gap, needed);
                    rotated = true;
                }
            }
        }
        if !rotated {
            break;
        }
    }
}

/// The turn of at most 45 degrees that diagonalises `[[-half_gap, coupling], [coupling, half_gap]]`.
pub struct Rotation {
    pub cos: Lanes,
    pub sin: Lanes,
    /// Afterwards; it keeps its sign.
    pub half_gap: Lanes,
}

impl Rotation {
    #[inline(always)]
    pub fn new(half_gap: Lanes, coupling: Lanes) -> Self {
        // The offset leaves a matrix of zeros unturned.
        let size = half_gap.abs() + 1e-150;
        let radius = (size * size + coupling * coupling).sqrt();
        let adjacent = size + radius;
        let scale = ONE / ((radius + radius) * adjacent).sqrt();
        Self { cos: adjacent * scale, sin: (coupling * scale).flipsign(half_gap), half_gap: radius.flipsign(half_gap) }
    }

    /// The same for `tangent = coupling / half_gap` up to [`GENTLE`], by series that are good to rounding and need no root.
    #[inline(always)]
    fn gentle(half_gap: Lanes, tangent: Lanes) -> Self {
        let squared = tangent * tangent;
        Self {
            cos: polynomial(squared, &[1.0, -1.0 / 8.0, 11.0 / 128.0, -69.0 / 1024.0]),
            sin: polynomial(squared, &[0.5, -3.0 / 16.0, 31.0 / 256.0, -187.0 / 2048.0]) * tangent,
            half_gap: polynomial(squared, &[1.0, 0.5, -0.125, 0.0625]) * half_gap,
        }
    }
}

/// Zeroes element `(p, q)` in the lanes where that is `needed`.
#[inline(always)]
fn rotate(
    n: usize,
    matrix: &mut [Lanes],
    rotation: &mut [Lanes],
    (p, q): (usize, usize),
    half_gap: Lanes,
    needed: Mask,
) {
    let coupling = matrix[p * n + q];
    let tangent = needed & (coupling / half_gap);
    let Rotation { cos, sin, half_gap: widened } = if any(tangent.abs().simd_gt(splat(GENTLE))) {
        Rotation::new(half_gap, needed & coupling)
    } else {
        Rotation::gentle(half_gap, tangent)
    };
    matrix[p * n + p] -= widened - half_gap;
    matrix[q * n + q] += widened - half_gap;
    matrix[p * n + q] = !needed & coupling;

    let mix = |a: &mut Lanes, b: &mut Lanes| (*a, *b) = (cos * *a - sin * *b, sin * *a + cos * *b);
    let (above, from_p) = matrix.split_at_mut(p * n);
    let (row_p, between) = from_p.split_at_mut(n);
    let (between, from_q) = between.split_at_mut((q - p - 1) * n);
    for row in above.chunks_exact_mut(n) {
        let (left, right) = row.split_at_mut(q);
        mix(&mut left[p], &mut right[0]);
    }
    for (a, row) in row_p[p + 1..q].iter_mut().zip(between.chunks_exact_mut(n)) {
        mix(a, &mut row[q]);
    }
    row_p[q + 1..].iter_mut().zip(&mut from_q[q + 1..n]).for_each(|(a, b)| mix(a, b));
    let (upper, lower) = rotation.split_at_mut(q * n);
    upper[p * n..][..n].iter_mut().zip(&mut lower[..n]).for_each(|(a, b)| mix(a, b));
}
