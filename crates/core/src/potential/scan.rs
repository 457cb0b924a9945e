use super::PotentialSpec;
use crate::lanes::{WIDTH, get};

/// The potential along one coordinate, with the others held at `geometry`.
///
/// Each position gives two row-major matrices: h plus the scalar energy, and the derivative of h along the coordinate.
pub fn scan(spec: &PotentialSpec, geometry: &[f64], coordinate: usize, positions: &[f64]) -> Vec<f64> {
    let mut potential = spec.build();
    let n = potential.hamiltonian().states();
    let mut slopes = potential.hamiltonian().new_weights();
    let (mut point, at_rest) = (geometry.to_vec(), vec![0.0; geometry.len()]);
    let mut table = vec![0.0; positions.len() * 2 * n * n];
    for (block, rows) in positions.chunks(WIDTH).zip(table.chunks_mut(WIDTH * 2 * n * n)) {
        for (lane, &position) in block.iter().enumerate() {
            point[coordinate] = position;
            potential.place(lane, &point, &at_rest);
        }
        potential.evaluate();
        potential.slopes(coordinate, &mut slopes);
        let (hamiltonian, scalar) = (potential.hamiltonian(), potential.scalar_energy());
        for (lane, row) in rows.chunks_mut(2 * n * n).enumerate() {
            let (matrix, derivative) = row.split_at_mut(n * n);
            for (index, value) in hamiltonian.values().iter().enumerate() {
                matrix[index] = get(value, lane) + if index % (n + 1) == 0 { get(&scalar, lane) } else { 0.0 };
            }
            for (&(i, j), slope) in hamiltonian.varying().iter().zip(&slopes) {
                derivative[i * n + j] = get(slope, lane);
                derivative[j * n + i] = get(slope, lane);
            }
        }
    }
    table
}
