//! Trajectory methods. Each knows the model only as a [`Potential`].

mod ehrenfest;
mod fssh;
mod momentum_jump;
mod observation;

use serde::Deserialize;

use crate::electronic::Basis;
use crate::lanes::Mask;
use crate::potential::Potential;
use crate::size::with_size;
pub use observation::Observation;

#[derive(Clone, Deserialize)]
#[serde(tag = "name", rename_all = "kebab-case")]
pub enum MethodSpec {
    Ehrenfest,
    Fssh(fssh::Options),
}

impl MethodSpec {
    pub fn build(&self, potential: &dyn Potential, basis: Basis) -> Box<dyn Propagator> {
        let hamiltonian = potential.hamiltonian();
        with_size!(hamiltonian.states(), |size| match self {
            Self::Ehrenfest => Box::new(ehrenfest::Ehrenfest::new(size, hamiltonian, basis)),
            Self::Fssh(options) => fssh::build(size, hamiltonian, basis, *options),
        })
    }
}

/// Moves a block of trajectories. Between calls the nuclei and the electrons stand at the same time.
pub trait Propagator {
    /// How many numbers [`Self::load`] takes.
    fn sample_length(&self) -> usize;

    /// How many series the method adds to those of every [`Observation`].
    fn extra_series(&self) -> usize {
        0
    }

    /// Puts the electronic part of a sample into one lane.
    fn load(&mut self, lane: usize, sample: &[f64]);

    /// Readies the lanes that were just loaded, once the potential has been evaluated there.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask);

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize);

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation);
}
