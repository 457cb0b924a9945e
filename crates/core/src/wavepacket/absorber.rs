//! Removes what leaves the scattering region, and counts it by side and adiabatic state.

use std::f64::consts::TAU;

use serde::Deserialize;

use super::axis::{Axis, index_along, stride};
use super::surfaces::GridSurfaces;
use super::wavefunction::Wavefunction;

/// The absorber runs from `boundary` on either side to the end of the coordinate's axis.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "wavepacket.ts"))]
#[serde(deny_unknown_fields)]
pub struct AbsorberSpec {
    pub coordinate: usize,
    boundary: f64,
}

pub struct Absorber {
    spec: AbsorberSpec,
    /// The negative side's states, then the positive side's.
    pub absorbed: Vec<f64>,
}

impl Absorber {
    pub fn new(spec: AbsorberSpec, states: usize) -> Self {
        Self { spec, absorbed: vec![0.0; 2 * states] }
    }

    /// The transmission-free absorbing potential of Manolopoulos 2002, which has no strength to choose.
    fn rate(&self, axis: &Axis, position: f64) -> f64 {
        const POLE: f64 = 2.62206;
        let length = axis.start + axis.length - self.spec.boundary;
        let depth = POLE * (position.abs() - self.spec.boundary) / length;
        let shape = 4.0 / (POLE - depth).powi(2) + 4.0 / (POLE + depth).powi(2) - 8.0 / (POLE * POLE);
        (TAU / length).powi(2) / (2.0 * axis.mass) * shape
    }

    #[inline(never)]
    pub fn absorb(&mut self, psi: &mut Wavefunction, surfaces: &GridSurfaces, time: f64) {
        let (axis, stride) = (psi.axes[self.spec.coordinate], stride(&psi.axes, self.spec.coordinate));
        let (n, points) = (surfaces.states, psi.points());
        for index in (0..axis.points).filter(|&index| axis.position(index).abs() > self.spec.boundary) {
            let position = axis.position(index);
            let kept = (-self.rate(&axis, position) * time).exp();
            let side = usize::from(position > 0.0) * n;
            for point in (index * stride..points).step_by(axis.points * stride).flat_map(|first| first..first + stride)
            {
                for state in 0..n {
                    self.absorbed[side + state] += surfaces.population(&psi.values, point, state) * (1.0 - kept * kept);
                }
                psi.values[point..].iter_mut().step_by(points).for_each(|value| *value *= kept);
            }
        }
    }

    /// What is absorbed or on its way there in each channel, then what is still inside.
    pub fn channels(&self, psi: &Wavefunction, surfaces: &GridSurfaces) -> Vec<f64> {
        let n = surfaces.states;
        let mut channels = self.absorbed.clone();
        channels.push(0.0);
        for point in 0..psi.points() {
            let position = psi.axes[self.spec.coordinate].position(index_along(&psi.axes, self.spec.coordinate, point));
            for state in 0..n {
                let channel =
                    if position.abs() > self.spec.boundary { usize::from(position > 0.0) * n + state } else { 2 * n };
                channels[channel] += surfaces.population(&psi.values, point, state);
            }
        }
        channels
    }
}
