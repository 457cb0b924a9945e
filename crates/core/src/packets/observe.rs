//! What is measured on the fields.

use num_complex::Complex64;

use super::curves::hermite;
use super::integrals::Operator;
use super::packet::Packet;
use super::terms;
use super::{COHERENCE, Failure, Packets};
use crate::lanes::{Lanes, ONE, get, splat};
use crate::names::{DIAGONAL_ENERGY, MeasuredNames, each_per_state};
use crate::observe::standard_series;

impl Packets {
    pub fn names(&self) -> MeasuredNames {
        let observables = self.spec.observables.iter().map(|each| each.name.clone());
        let diagonal = (self.spec.diagonal_energy == Some(true)).then(|| DIAGONAL_ENERGY.into());
        let coherence = ["re", "im"].map(|part| format!("coherence.adiabatic.0.1.{part}"));
        MeasuredNames {
            observe: standard_series(2).into_iter().chain(diagonal).chain(observables).collect(),
            respond: Vec::new(),
            channels: each_per_state(&["negative", "positive", "inside"], 2),
            marginals: each_per_state(&["density.diabatic", "density.adiabatic"], 2),
            phase_space: each_per_state(&["density.adiabatic"], 2).into_iter().chain(coherence).collect(),
        }
    }

    /// The standard series, the diagonal energy if it is asked for, then the observables.
    pub fn observe(&mut self) -> Result<Vec<f64>, Failure> {
        // The diabatic Bloch vector.
        let (mut x, mut y, mut z) = (0.0, 0.0, 0.0);
        let (mut energy, mut trace) = (0.0, 0.0);
        let mut diagonal = (self.spec.diagonal_energy == Some(true)).then_some(0.0);
        for (field, packets) in self.fields.iter().enumerate() {
            for packet in packets {
                let curves = self.potential.across(packet)?;
                let mean =
                    |function: Lanes| packet.amplitude * Operator::multiplying(hermite(function)).integral(packet);
                if let Some(sum) = &mut diagonal {
                    *sum += terms::without_kinetic_coupling(packet, field, &curves, self.spec.mass);
                }
                if field == COHERENCE {
                    x += 2.0 * mean(curves.cos).re;
                    y += 2.0 * mean(ONE).im;
                    z -= 2.0 * mean(curves.sin).re;
                } else {
                    let sign = [-1.0, 1.0][field];
                    x += sign * mean(curves.sin).re;
                    z += sign * mean(curves.cos).re;
                    energy += packet.amplitude.re * terms::energy(packet, field, &curves, self.spec.mass);
                    trace += packet.amplitude.re;
                }
            }
        }
        let ([lower, upper], total) = (self.populations, self.populations[0] + self.populations[1]);
        // What the packets lack of the trace must not bring the zero of energy into the result.
        let standard = [(total + z) / 2.0, (total - z) / 2.0, lower, upper, x / 2.0, -y / 2.0, energy / trace];
        let known = standard.into_iter().chain(diagonal.map(|change| change + energy / trace));
        known.map(Ok).chain((0..self.spec.observables.len()).map(|index| self.mean(index))).collect()
    }

    /// The mean position density in each of `count` bins: on each diabatic state, then on each adiabatic one.
    pub fn marginals(&mut self, from: f64, width: f64, count: usize) -> Vec<f64> {
        let narrowest = self.fields.iter().flatten().fold(width, |least, packet| least.min(packet.width));
        let parts = (4.0 * width / narrowest).min(4096.0) as usize;
        let mut densities = vec![0.0; 4 * count];
        for point in 0..count * parts {
            let position = from + (point as f64 + 0.5) * width / parts as f64;
            let is_near = |packet: &&Packet| (packet.position - position).abs() < 6.0 * packet.width;
            let [lower, upper, coherence] = (self.fields.each_ref())
                .map(|packets| packets.iter().filter(is_near).map(|packet| packet.marginal(position).re).sum::<f64>());
            // Far out, where nothing is, the potential need not be finite.
            let Ok(curves) = self.potential.at(splat(position)) else { continue };
            let z = get(&(curves.cos * (upper - lower) - curves.sin * (2.0 * coherence)), 0);
            let values = [(lower + upper + z) / 2.0, (lower + upper - z) / 2.0, lower, upper];
            for (row, value) in values.into_iter().enumerate() {
                densities[row * count + point / parts] += value / parts as f64;
            }
        }
        densities
    }

    /// The two densities, and the real and imaginary part of the coherence: each as a row of momenta for each position.
    pub fn phase_space(&self, positions: &[f64], momenta: &[f64]) -> Vec<f64> {
        let [lower, upper, coherence] = self.fields.each_ref().map(|packets| -> Vec<Complex64> {
            let at = |position, momentum| packets.iter().map(|packet| packet.value(position, momentum)).sum();
            positions.iter().flat_map(|&position| momenta.iter().map(move |&momentum| at(position, momentum))).collect()
        });
        let real_parts = lower.iter().chain(&upper).chain(&coherence).map(|value| value.re);
        real_parts.chain(coherence.iter().map(|value| value.im)).collect()
    }

    /// What has left on each state to the negative side, then to the positive side; then what each state has inside.
    pub fn channels(&self) -> Vec<f64> {
        let inside = [0, 1].map(|field| self.fields[field].iter().map(|packet| packet.amplitude.re).sum());
        [self.departed[0], self.departed[1], inside].concat()
    }
}
