//! The numerical kernel of liouville, in atomic units.
//!
//! Trajectories move in blocks of [`lanes::WIDTH`], one to a SIMD lane. A [`potential::Potential`] holds [`nuclei`] on a
//! [`surface`], a [`methods::Propagator`] holds the electrons, and an [`ensemble::Ensemble`] feeds them samples and
//! records what [`observe`] measures.
//! [`wavepacket`] solves the same models exactly on a grid, and [`boltzmann`] weighs thermal samples.

pub mod boltzmann;
pub mod eigen;
pub mod electronic;
pub mod ensemble;
pub mod expectation;
pub mod failure;
pub mod hierarchy;
pub mod lanes;
pub mod laser;
pub mod master;
pub mod methods;
pub mod mps;
pub mod names;
pub mod nuclei;
pub mod number_basis;
pub mod observe;
pub mod packets;
pub mod potential;
pub mod random;
pub mod rates;
pub mod size;
pub mod stationary;
pub mod surface;
pub mod wavepacket;

/// Gives constants to TypeScript in a file of their own, as `ts(export)` does types (scripts/generate-types.mjs).
macro_rules! export_constants {
    ($file:literal: $($name:ident),+) => {
        #[test]
        fn export_bindings_constants() -> std::io::Result<()> {
            let config = ts_rs::Config::from_env();
            let lines = [$(format!("export const {} = {:?} as const;\n", stringify!($name), $name)),+];
            std::fs::create_dir_all(config.out_dir())?;
            std::fs::write(config.out_dir().join($file), lines.concat())
        }
    };
}
pub(crate) use export_constants;
