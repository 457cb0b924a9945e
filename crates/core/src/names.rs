//! The names of what the grid and the packets measure.

use serde::Serialize;

use crate::observe::per_state;

/// The energy without the kinetic coupling of the adiabatic states.
pub const DIAGONAL_ENERGY: &str = "energy.diagonal";

/// For each measurement of a kernel, the names of its values in their order, or of its rows of equal length.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "quantum.ts"))]
#[serde(rename_all = "camelCase")]
pub struct MeasuredNames {
    pub observe: Vec<String>,
    pub respond: Vec<String>,
    pub channels: Vec<String>,
    pub marginals: Vec<String>,
    pub phase_space: Vec<String>,
}

/// `prefix.0`, `prefix.1` and so on, for one prefix after another.
pub fn each_per_state(prefixes: &[&str], states: usize) -> Vec<String> {
    prefixes.iter().flat_map(|prefix| per_state(prefix, states)).collect()
}
