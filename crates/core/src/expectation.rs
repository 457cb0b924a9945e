//! The mean of a formula of the nuclei, as the grid and the packets measure it.

use serde::Deserialize;

use crate::electronic::Basis;

/// The only kind of factor that they take: `population.diabatic.N` or `population.adiabatic.N`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Projector {
    pub basis: Basis,
    pub state: usize,
}

impl TryFrom<String> for Projector {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let read = |(prefix, basis)| Some(Self { basis, state: name.strip_prefix::<&str>(prefix)?.parse().ok()? });
        let prefixes = [("population.diabatic.", Basis::Diabatic), ("population.adiabatic.", Basis::Adiabatic)];
        prefixes.into_iter().find_map(read).ok_or_else(|| format!("{name} is not a population"))
    }
}

/// A sum over points, at some of which the formula may not be finite.
#[derive(Default)]
pub struct WeightedSum {
    pub sum: f64,
    /// The weight of the points that were left out.
    undefined: f64,
}

impl WeightedSum {
    /// The value, or zero if it is not finite.
    pub fn finite(&mut self, value: f64, weight: f64) -> f64 {
        if value.is_finite() {
            return value;
        }
        self.undefined += weight.abs();
        0.0
    }

    /// NaN if the points that were left out weigh more than `tolerance`.
    pub fn total(&self, tolerance: f64) -> f64 {
        if self.undefined > tolerance { f64::NAN } else { self.sum }
    }
}
