//! Trajectory branching (Bai, Xie and Shi 2014): mean-field motion that splits when the states' parts drift apart.

mod moments;

use serde::Deserialize;

use super::Propagator;
use crate::electronic::StartBasis;
use crate::lanes::Mask;
use crate::potential::Potential;
use crate::size::with_size;

/// A schedule for branching has no snapshots.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts", rename = "BranchingOptions"))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Options {
    /// Of the summed distances between the states' mean positions.
    threshold: f64,
    weight_cutoff: f64,
    /// Of one trajectory.
    pub max_branches: usize,
    masses: Vec<f64>,
    equation: Equation,
}

/// The form of the quantum-classical Liouville equation.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(rename_all = "kebab-case")]
enum Equation {
    /// Eq. 6.
    Kapral,
    /// Eq. 7, which has no forces between adiabatic states.
    Ando,
}

/// What becomes of a branch that splits.
#[derive(Default)]
pub struct Children {
    pub samples: Vec<Vec<f64>>,
    /// Of the children below the cutoff.
    pub lost_weight: f64,
}

/// Moves branches, whose samples hold their whole state. Observations carry the branches' weights.
pub trait Branching: Propagator {
    /// The first branch of a trajectory, from its nuclei and its amplitudes.
    fn root(&self, sample: &[f64]) -> Vec<f64>;

    /// The lanes in which the mean field has failed.
    fn splitting(&mut self) -> Mask;

    fn split(&self, potential: &dyn Potential, lane: usize) -> Children;

    /// A sample from which the branch goes on.
    fn save(&self, potential: &dyn Potential, lane: usize) -> Vec<f64>;

    fn weight(&self, lane: usize) -> f64;
}

pub fn build(potential: &dyn Potential, basis: &StartBasis, options: &Options) -> Box<dyn Branching> {
    let hamiltonian = potential.hamiltonian();
    with_size!(hamiltonian.states(), |size| Box::new(moments::Moments::new(size, hamiltonian, basis, options.clone())))
}
