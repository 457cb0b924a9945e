//! Both eigen-solvers, on matrices built from a known spectrum.

use liouville_core::eigen::{jacobi, symmetric_eigen};
use liouville_core::lanes::{WIDTH, ZERO, from_fn, get};
use liouville_core::size::Dynamic;
use nalgebra::{DMatrix, DVector};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug)]
struct Problem {
    levels: Vec<f64>,
    matrix: DMatrix<f64>,
    scale: f64,
}

/// Levels are scattered, equal, or apart by anything down to rounding.
fn problem(n: usize) -> impl Strategy<Value = Problem> {
    let level = prop_oneof![-1.0..1.0, Just(0.5), (1..17).prop_map(|digits| 0.5 + 0.1f64.powi(digits))];
    (vec(level, n), vec(-1.0..1.0, n * n), -8..8).prop_map(move |(mut levels, entries, exponent)| {
        let (basis, scale) = (DMatrix::from_vec(n, n, entries).qr().q(), 10f64.powi(exponent));
        let matrix: DMatrix<f64> =
            &basis * DMatrix::from_diagonal(&DVector::from_vec(levels.clone())) * basis.transpose();
        levels.sort_by(f64::total_cmp);
        Problem { levels, matrix: (&matrix + matrix.transpose()) * (0.5 * scale), scale }
    })
}

impl Problem {
    fn assert_solved(&self, values: &[f64], vectors: &[f64], allowed_residual: f64) {
        let n = self.levels.len();
        let rows = DMatrix::from_row_slice(n, n, vectors);
        assert!((&rows * rows.transpose() - DMatrix::identity(n, n)).amax() < 1e-13, "not orthonormal");
        let residual = &rows * &self.matrix - DMatrix::from_diagonal(&DVector::from_row_slice(values)) * &rows;
        assert!(residual.amax() < allowed_residual * self.scale, "residual {}", residual.amax() / self.scale);
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        for (value, level) in sorted.iter().zip(&self.levels) {
            assert!((value / self.scale - level).abs() < 1e-12, "{} is not {level}", value / self.scale);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_dense_solver_finds_the_spectrum_in_order(problem in (1..16usize).prop_flat_map(problem)) {
        let eigen = symmetric_eigen(problem.matrix.as_slice(), problem.levels.len()).unwrap();
        prop_assert!(eigen.values.is_sorted());
        problem.assert_solved(&eigen.values, &eigen.vectors, 1e-12);
    }

    #[test]
    fn jacobi_solves_another_matrix_in_each_lane(block in (1..9usize).prop_flat_map(|n| vec(problem(n), WIDTH))) {
        let n = block[0].levels.len();
        let mut matrices: Vec<_> = (0..n * n).map(|index| from_fn(|lane| block[lane].matrix[index])).collect();
        let mut rotations = vec![ZERO; n * n];
        jacobi::diagonalize(Dynamic(n), &mut matrices, &mut rotations, jacobi::SMALLEST_ANGLE);
        for (lane, problem) in block.iter().enumerate() {
            let values: Vec<_> = matrices.iter().step_by(n + 1).map(|value| get(value, lane)).collect();
            let vectors: Vec<_> = rotations.iter().map(|value| get(value, lane)).collect();
            // The solver leaves its smallest rotations undone, which shows in the vectors but not in the values.
            problem.assert_solved(&values, &vectors, 1e-6);
        }
    }
}

#[test]
fn the_dense_solver_refuses_what_is_not_finite() {
    assert!(symmetric_eigen(&[1.0, f64::NAN, f64::NAN, 1.0], 2).is_none());
}
