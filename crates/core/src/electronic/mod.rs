//! The electronic side of a block of trajectories: adiabatic states, and the motion of amplitudes.

mod evolution;
mod surfaces;

pub use evolution::Evolution;
pub use surfaces::Surfaces;
