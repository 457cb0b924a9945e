//! Trajectory methods. Each knows the model only as a [`Potential`].

mod active_surface;
mod adiabatic;
pub mod branching;
pub mod driven;
mod dyad;
mod ehrenfest;
mod fssh;
mod ildm;
mod label;
mod landau_zener;
mod mapping;
mod markovian;
mod mash;
mod mean_field;
mod momentum_jump;
mod sqc;
mod switching;
mod tbsh;
mod virtual_wavepacket;

use serde::Deserialize;

use crate::electronic::{Basis, StartBasis};
use crate::lanes::Mask;
use crate::observe::{Observables, Observation};
use crate::potential::Potential;
use crate::size::{Dynamic, Fixed, with_size};
use markovian::Markovian;
use virtual_wavepacket::VirtualWavepacket;

/// Variants without options have braces, since serde lets a unit variant take any field.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(tag = "name", rename_all = "kebab-case", deny_unknown_fields)]
pub enum MethodSpec {
    Adiabatic {
        /// Whether a sample ends in a key, from which the surface is drawn. A start on one surface needs none.
        keyed: bool,
    },
    Branching(branching::Options),
    Ehrenfest {},
    Fssh(fssh::Options),
    LandauZener {},
    Mapping(mapping::Options),
    Sqc {},
    Tbsh(tbsh::Options),
    Ildm {},
    Mash {},
    MarkovianHopping(markovian::Options),
    VirtualWavepacket(virtual_wavepacket::Options),
}

impl MethodSpec {
    pub fn build(&self, potential: &dyn Potential, basis: &StartBasis) -> Box<dyn Propagator> {
        let hamiltonian = potential.hamiltonian();
        with_size!(hamiltonian.states(), |size| match self {
            Self::Adiabatic { keyed } => Box::new(adiabatic::Adiabatic::new(size, hamiltonian, basis, *keyed)),
            Self::Branching(options) => branching::build(potential, basis, options),
            Self::Ehrenfest {} => Box::new(ehrenfest::Ehrenfest::new(size, hamiltonian, basis)),
            Self::Fssh(options) => fssh::build(size, hamiltonian, basis, options.clone()),
            Self::Mash {} => Box::new(mash::Mash::new(size, hamiltonian, basis)),
            Self::Mapping(options) => mapping::build(size, hamiltonian, basis, *options),
            Self::LandauZener {} => Box::new(landau_zener::LandauZener::new(size, potential, basis)),
            Self::Sqc {} => Box::new(sqc::Sqc::new(size, hamiltonian, basis)),
            Self::Tbsh(options) => Box::new(tbsh::Tbsh::new(size, hamiltonian, basis, *options)),
            Self::Ildm {} => Box::new(ildm::Ildm::new(size, potential, basis)),
            // These two have unrolled loops for two states only, which keeps the kernel small.
            Self::MarkovianHopping(options) => match hamiltonian.states() {
                2 => Box::new(Markovian::new(Fixed::<2>, hamiltonian, basis, options)),
                states => Box::new(Markovian::new(Dynamic(states), hamiltonian, basis, options)),
            },
            Self::VirtualWavepacket(options) => match hamiltonian.states() {
                2 => Box::new(VirtualWavepacket::new(Fixed::<2>, potential, basis, *options)),
                states => Box::new(VirtualWavepacket::new(Dynamic(states), potential, basis, *options)),
            },
        })
    }
}

/// Moves a block of trajectories. Between calls the nuclei and the electrons stand at the same time.
pub trait Propagator {
    /// How many numbers [`Self::load`] takes.
    fn sample_length(&self) -> usize;

    /// The names of the series that the method adds to those of every [`Observation`].
    fn own_series(&self) -> Vec<String> {
        Vec::new()
    }

    /// Puts the electronic part of a sample into one lane.
    fn load(&mut self, lane: usize, sample: &[f64]);

    /// Readies the lanes that were just loaded, once the potential has been evaluated there.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask);

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize);

    /// For a method that draws anew at set times. It updates what the observation holds of conserved quantities.
    fn restart(&mut self, _: &mut dyn Potential, _: &mut Observation) {}

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation);

    /// Adds to the observables, after [`Self::observe`]. For a method whose elements have nuclei of their own.
    fn observe_nuclei(&mut self, potential: &dyn Potential, observation: &Observation, observables: &mut Observables) {
        observables.add(potential, observation);
    }

    /// As [`Potential::take_fault`], for a method with further nuclei of its own.
    fn take_fault(&mut self) -> Option<Vec<f64>> {
        None
    }
}
