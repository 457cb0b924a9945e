//! Cyclic Jacobi rotations on a block of matrices. Nearly diagonal ones take one or two sweeps.

use crate::lanes::{Lanes, Mask, ONE, PARTS, ZERO, any, part, part_mut, polynomial};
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
    for (i, row) in rotation[..n * n].chunks_exact_mut(n).enumerate() {
        for (j, element) in row.iter_mut().enumerate() {
            *element = if i == j { ONE } else { ZERO };
        }
    }
    sweep_until_diagonal(size, matrix, rotation, leftover, true);
}

/// As [`diagonalize`] for a matrix in the basis whose vectors are the rows of `rotation`, which turn into the eigenvectors.
#[inline(always)]
pub fn diagonalize_in(size: impl Size, matrix: &mut [Lanes], rotation: &mut [Lanes], leftover: f64) {
    sweep_until_diagonal(size, matrix, rotation, leftover, false);
}

#[inline(always)]
fn sweep_until_diagonal(size: impl Size, matrix: &mut [Lanes], rotation: &mut [Lanes], leftover: f64, from_unit: bool) {
    let n = size.get();
    let largest = (0..n).fold(ZERO, |largest, i| largest.fast_max(matrix[i * n + i].abs()));
    let noise = largest * NOISE + 1e-150;
    for sweep in 0..MAX_SWEEPS {
        let smallest = if sweep == 0 { SMALLEST_ANGLE } else { leftover };
        let mut rotated = false;
        for p in 0..n {
            for q in p + 1..n {
                let half_gap = (matrix[q * n + q] - matrix[p * n + p]) * 0.5;
                let needed = matrix[p * n + q].abs().simd_gt(half_gap.abs() * smallest + noise);
                if any(needed) {
                    // In the first sweep from the unit matrix, both rows still end in zeros.
                    let columns = if from_unit && sweep == 0 { q + 1 } else { n };
                    rotate(size, matrix, rotation, (p, q), columns, &needed);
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
        if any(coupling.abs().simd_gt(half_gap.abs() * GENTLE)) {
            Self::steep(half_gap, coupling)
        } else {
            Self::gentle(half_gap, coupling.simd_ne(ZERO) & (coupling / half_gap))
        }
    }

    #[inline(always)]
    fn steep(half_gap: Lanes, coupling: Lanes) -> Self {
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

/// Zeroes element `(p, q)` in the lanes of `needed`, and turns the first `columns` of `rotation`.
#[inline(never)]
fn rotate(
    size: impl Size,
    matrix: &mut [Lanes],
    rotation: &mut [Lanes],
    (p, q): (usize, usize),
    columns: usize,
    needed: &Mask,
) {
    let n = size.get();
    assert!(p < q && q < n);
    let (matrix, rotation) = (&mut matrix[..n * n], &mut rotation[..n * n]);
    let (half_gap, coupling) = ((matrix[q * n + q] - matrix[p * n + p]) * 0.5, matrix[p * n + q]);
    matrix[p * n + q] = !*needed & coupling;
    let Rotation { cos, sin, half_gap: widened } = Rotation::new(half_gap, *needed & coupling);
    matrix[p * n + p] -= widened - half_gap;
    matrix[q * n + q] += widened - half_gap;

    let mix = |first: &mut Lanes, second: &mut Lanes| {
        for k in 0..PARTS {
            let (cos, sin, a, b) = (part(&cos, k), part(&sin, k), part(first, k), part(second, k));
            (*part_mut(first, k), *part_mut(second, k)) = (cos * a - sin * b, sin * a + cos * b);
        }
    };
    for other in 0..n - 2 {
        // Every `k` but `p` and `q`, in a loop whose length does not depend on them.
        let k = other + usize::from(other >= p) + usize::from(other + 1 >= q);
        let (earlier, later) = matrix.split_at_mut(k.min(q) * n + k.max(q));
        mix(&mut earlier[k.min(p) * n + k.max(p)], &mut later[0]);
    }
    let (upper, lower) = rotation.split_at_mut(q * n);
    upper[p * n..][..columns].iter_mut().zip(&mut lower[..columns]).for_each(|(a, b)| mix(a, b));
}
