use crate::lanes::{Lanes, ONE, ZERO};

/// `2 (1 + M)^-1 - 1`, which takes rotations to antisymmetric matrices and back. `1 + M` is positive, so it needs no pivoting.
#[inline(always)]
pub fn cayley(matrix: &mut [Lanes], n: usize) {
    for k in 0..n {
        matrix[k * n + k] += ONE;
    }
    for k in 0..n {
        let inverse = ONE / std::mem::replace(&mut matrix[k * n + k], ONE);
        for j in 0..n {
            matrix[k * n + j] *= inverse;
        }
        for i in (0..n).filter(|&i| i != k) {
            let multiple = std::mem::take(&mut matrix[i * n + k]);
            for j in 0..n {
                matrix[i * n + j] -= multiple * matrix[k * n + j];
            }
        }
    }
    for (index, element) in matrix[..n * n].iter_mut().enumerate() {
        *element = *element * 2.0 - if index % (n + 1) == 0 { ONE } else { ZERO };
    }
}
