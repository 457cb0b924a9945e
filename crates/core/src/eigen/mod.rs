//! Eigen-solvers for real symmetric matrices.

mod dense;
pub mod jacobi;

pub use dense::{Eigen, symmetric_eigen};
