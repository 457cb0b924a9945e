use nalgebra::DMatrix;

/// Ascending eigenvalues, and the unit eigenvector of each as a row of `vectors`.
pub struct Eigen {
    pub values: Vec<f64>,
    pub vectors: Vec<f64>,
}

/// Solves one matrix of any size. `None` if it is not finite or the iteration does not converge.
pub fn symmetric_eigen(matrix: &[f64], size: usize) -> Option<Eigen> {
    if matrix.len() != size * size || !matrix.iter().all(|value| value.is_finite()) {
        return None;
    }
    let solved = DMatrix::from_row_slice(size, size, matrix).try_symmetric_eigen(f64::EPSILON, 100 * size)?;
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&a, &b| solved.eigenvalues[a].total_cmp(&solved.eigenvalues[b]));
    let columns = solved.eigenvectors.as_slice();
    Some(Eigen {
        values: order.iter().map(|&a| solved.eigenvalues[a]).collect(),
        vectors: order.iter().flat_map(|&a| &columns[a * size..][..size]).copied().collect(),
    })
}
