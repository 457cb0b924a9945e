//! Fewest-switches surface hopping (Tully 1990), with the options of Fang and Hammes-Schiffer 1999.

mod adiabatic;
mod augmented;
mod damping;
mod diabatic;
mod modified_velocity;

use std::ops::Range;

use serde::Deserialize;

use super::switching::{Frustrated, Switching};
use super::{Basis, Observation, Propagator, StartBasis};
use crate::lanes::{Lanes, Mask};
use crate::nuclei::Motion;
use crate::observe::{HOPS, names, per_state};
use crate::size::Size;
use crate::surface::Hamiltonian;
pub use adiabatic::AdiabaticFssh;
use damping::Damps;
use modified_velocity::ModifiedVelocity;

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts", rename = "FsshOptions", optional_fields))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Options {
    frustrated: Frustrated,
    modified_velocity: ModifiedVelocity,
    decoherence: Decoherence,
    representation: Basis,
    /// Every hop succeeds, and leaves the momentum alone.
    keep_momentum: Option<bool>,
}

impl Options {
    /// Hops that cost so much potential energy, in the lanes of `attempting`. Gives those that succeed.
    fn attempt(
        &self,
        switching: &mut Switching,
        nuclei: &mut dyn Motion,
        direction: &[Lanes],
        cost: Lanes,
        attempting: Mask,
    ) -> Mask {
        if self.keep_momentum == Some(true) {
            switching.grant(cost, attempting)
        } else {
            switching.attempt(nuclei, direction, cost, attempting, self.frustrated)
        }
    }
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(tag = "name", rename_all = "kebab-case", deny_unknown_fields)]
enum Decoherence {
    None {},
    /// Collapses the amplitudes wherever every coupling vector of the active state is shorter than `threshold`.
    Reset {
        threshold: f64,
    },
    /// Damps the inactive states, more slowly once the kinetic energy falls below `constant`.
    EnergyBased {
        constant: f64,
        damps: Damps,
    },
    Augmented {
        masses: Vec<f64>,
    },
}

pub fn build(size: impl Size, hamiltonian: &Hamiltonian, basis: &StartBasis, options: Options) -> Box<dyn Propagator> {
    match options.representation {
        Basis::Adiabatic => Box::new(AdiabaticFssh::new(size, hamiltonian, basis, options)),
        Basis::Diabatic => Box::new(diabatic::DiabaticFssh::new(size, hamiltonian, basis, options)),
    }
}

fn series_names(states: usize, prefixes: &[&str]) -> Vec<String> {
    prefixes.iter().flat_map(|prefix| per_state(prefix, states)).chain(names(&HOPS)).collect()
}

/// What unpaid hops have brought is part of the series `energy`, but is no drift.
fn report_energy(observation: &mut Observation, potential_energy: Lanes, switching: &Switching) {
    observation.weighted_energy = Some(potential_energy);
    observation.electronic_energy = potential_energy - switching.unpaid;
}

/// From `first` on, the method's own series have three parts: the squared amplitudes of the basis that it hops in, their
/// excess over the `fractions` of trajectories, and the counts of hops. This fills the last two.
fn report_consistency(observation: &mut Observation, fractions: Range<usize>, first: usize, switching: &Switching) {
    let n = fractions.len();
    for (state, fraction) in fractions.enumerate() {
        let excess = observation.extra()[first + state] - observation.series[fraction];
        observation.extra()[first + n + state] = excess;
    }
    (observation.hops, observation.frustrated_hops) = (switching.hops, switching.frustrated_hops);
    observation.extra()[first + 2 * n..][..2].copy_from_slice(&[switching.hops, switching.frustrated_hops]);
}
