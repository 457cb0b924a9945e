//! The matrix products around a diagonalisation. A few states go through them part by part, mostly in registers.

use std::ops::{Add, Mul};

use wide::bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::lanes::{Lanes, PARTS, Part};
use crate::size::{FEW, Size};

/// [`Lanes`], or a [`Part`] of them.
trait Piece: Pod + Add<Output = Self> + Mul<Output = Self> {}

impl Piece for Lanes {}
impl Piece for Part {}

/// The upper triangle of `vectors h vectors^T`.
#[inline(never)]
pub fn project<S: Size>(size: S, h: &[Lanes], vectors: &[Lanes], projected: &mut [Lanes], scratch: &mut [Lanes]) {
    if S::IS_FIXED {
        project_by::<_, PARTS>(h, vectors, projected, &mut [Part::ZERO; FEW][..size.get()]);
    } else {
        project_by::<_, 1>(h, vectors, projected, scratch);
    }
}

/// `vectors = rotation vectors`.
#[inline(never)]
pub fn turn<S: Size>(size: S, rotation: &[Lanes], vectors: &mut [Lanes], scratch: &mut [Lanes]) {
    if S::IS_FIXED {
        turn_by::<_, PARTS>(rotation, vectors, &mut [Part::ZERO; FEW][..size.get()]);
    } else {
        turn_by::<_, 1>(rotation, vectors, scratch);
    }
}

#[inline(always)]
fn project_by<T: Piece, const COUNT: usize>(h: &[Lanes], vectors: &[Lanes], projected: &mut [Lanes], image: &mut [T]) {
    let n = image.len();
    let (h, vectors): (&[T], &[T]) = (cast_slice(&h[..n * n]), cast_slice(&vectors[..n * n]));
    let (h, vectors) = (h.as_chunks::<COUNT>().0, vectors.as_chunks::<COUNT>().0);
    let projected = cast_slice_mut::<_, T>(&mut projected[..n * n]).as_chunks_mut::<COUNT>().0;
    for k in 0..COUNT {
        for a in 0..n {
            let vector = &vectors[a * n..][..n];
            for i in 0..n {
                let row = &h[i * n..][..n];
                image[i] = sum(n, |j| row[j][k] * vector[j][k]);
            }
            for b in a..n {
                let row = &vectors[b * n..][..n];
                projected[a * n + b][k] = sum(n, |j| row[j][k] * image[j]);
            }
        }
    }
}

#[inline(always)]
fn turn_by<T: Piece, const COUNT: usize>(rotation: &[Lanes], vectors: &mut [Lanes], column: &mut [T]) {
    let n = column.len();
    let rotation = cast_slice::<_, T>(&rotation[..n * n]).as_chunks::<COUNT>().0;
    let vectors = cast_slice_mut::<_, T>(&mut vectors[..n * n]).as_chunks_mut::<COUNT>().0;
    for k in 0..COUNT {
        for i in 0..n {
            for b in 0..n {
                column[b] = vectors[b * n + i][k];
            }
            for a in 0..n {
                let row = &rotation[a * n..][..n];
                vectors[a * n + i][k] = sum(n, |b| row[b][k] * column[b]);
            }
        }
    }
}

#[inline(always)]
fn sum<T: Piece>(count: usize, term: impl Fn(usize) -> T) -> T {
    let mut sum = term(0);
    for index in 1..count {
        sum = sum + term(index);
    }
    sum
}
