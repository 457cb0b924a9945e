//! Harmonic baths on free coordinates. All states share their potential, `sum m w^2 (x - g R / m w^2)^2 / 2`.

use serde::Deserialize;

use super::Lengths;
use super::bath::{Bath, Mode};
use crate::lanes::{Lanes, ZERO};

/// The modes on one coordinate `R`.
#[derive(Clone, Deserialize)]
pub struct Spec {
    coordinate: usize,
    modes: Vec<Mode>,
}

#[derive(Clone)]
pub struct Friction {
    pub bath: Bath,
    /// For each channel of the bath: its coordinate, and the sum of `g^2 / m w^2`.
    anchors: Vec<(usize, f64)>,
}

impl Friction {
    pub fn new(specs: &[Spec]) -> Self {
        let stiffness = |mode: &Mode| (mode.coupling / mode.frequency).powi(2) / mode.mass;
        Self {
            bath: Bath::new(specs.iter().map(|spec| spec.modes.as_slice())),
            anchors: specs.iter().map(|spec| (spec.coordinate, spec.modes.iter().map(stiffness).sum())).collect(),
        }
    }

    /// Lets the coupling act for `time` on the modes, and hands `push` the impulse on each coordinate.
    pub fn kick(&mut self, positions: &[Lanes], time: f64, mut push: impl FnMut(usize, Lanes)) {
        for (channel, &(coordinate, stiffness)) in self.anchors.iter().enumerate() {
            push(coordinate, (self.bath.displacement(channel) - positions[coordinate] * stiffness) * time);
            self.bath.kick(channel, positions[coordinate] * -time);
        }
    }

    pub fn potential_energy(&self, positions: &[Lanes]) -> Lanes {
        let couple = |sum, (channel, &(coordinate, stiffness)): (usize, &(usize, f64))| {
            let position: Lanes = positions[coordinate];
            sum + position * (position * (0.5 * stiffness) - self.bath.displacement(channel))
        };
        self.anchors.iter().enumerate().fold(self.bath.potential_energy(), couple)
    }

    /// No gradient of h points along the modes, so they add only to the speed.
    pub fn add_lengths(&self, lengths: &mut Lengths) {
        (0..self.anchors.len()).for_each(|channel| self.bath.add_lengths(channel, ZERO, lengths));
    }
}
