//! The scheme of Horenko et al. 2002, section IV C: a fixed number of packets, which hop between the densities.

use num_complex::Complex64;
use serde::Deserialize;

use super::collocation::{collocate, value_and_slope};
use super::packet::Packet;
use super::refit::DIVIDED;
use super::{COHERENCE, Failure, Packets, terms};
use crate::lanes::{get, splat};

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "packets.ts"))]
#[serde(deny_unknown_fields)]
pub struct HoppingSpec {
    /// In the two densities together, and in the coherence.
    pub packets: usize,
    /// Of the generator.
    pub key: f64,
    /// Of the trajectories that place the coherence's packets.
    pub step: f64,
    pub steps: usize,
}

/// Packets to be, each with the value that its field should have at its centre.
type Targets = Vec<(Packet, Complex64)>;

impl Packets {
    /// The factors `v d` and `gap d` of the exchange, at a packet's centre.
    pub(super) fn couplings(&mut self, packet: &Packet) -> Result<[f64; 2], Failure> {
        let curves = self.potential.at(splat(packet.position))?;
        Ok([packet.momentum / self.spec.mass, get(&curves.gap, 0)].map(|factor| factor * get(&curves.coupling, 0)))
    }

    /// A packet that has sheared too wide for the curves gives way to a narrower one, somewhere along its ridge.
    pub(super) fn narrowed(&mut self, packet: Packet, field: usize) -> Result<Packet, Failure> {
        let curves = self.potential.across(&packet)?;
        let excess = self.excess_width(&packet, field, &curves);
        if excess <= 1.0 {
            return Ok(packet);
        }
        let share = DIVIDED / excess.min(4.0);
        let shift = self.normal() * packet.width * (1.0 - share * share).sqrt();
        Ok(Packet {
            position: packet.position + shift,
            momentum: packet.momentum + packet.tilt * shift,
            width: share * packet.width,
            ..packet
        })
    }

    /// Replaces a field by the packets of `targets`, fitted to its values.
    pub(super) fn refill(&mut self, field: usize, mut targets: Targets) {
        // In order of position, the fit's matrices are banded.
        targets.sort_by(|a, b| a.0.position.total_cmp(&b.0.position));
        let (mut packets, values): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
        collocate(&mut packets, &values);
        if field != COHERENCE {
            let missing = self.populations[field] - packets.iter().map(|packet| packet.amplitude.re).sum::<f64>();
            self.health.trace_error = self.health.trace_error.max(missing.abs());
            let share = missing / packets.len() as f64;
            packets.iter_mut().for_each(|packet| packet.amplitude += share);
        }
        self.health.most_packets = self.health.most_packets.max(packets.len());
        self.fields[field] = packets;
    }

    /// The exchange over a step: first the coherence, then the hops and the densities from the coherence at mid-step.
    pub(super) fn hop(&mut self, step: f64) -> Result<(), Failure> {
        let before = self.fields.clone();
        let mut targets = Targets::new();
        for &packet in &before[COHERENCE] {
            let packet = self.narrowed(packet, COHERENCE)?;
            let [turn, push] = self.couplings(&packet)?;
            let [lower, upper, own] = before.each_ref().map(|packets| value_and_slope(packets, &packet));
            targets.push((packet, own[0] + (turn * (lower[0] - upper[0]) + 0.5 * push * (lower[1] + upper[1])) * step));
        }
        self.refill(COHERENCE, targets);

        let halved = |packet: &Packet| Packet { amplitude: packet.amplitude / 2.0, ..*packet };
        let coherence: Vec<_> = before[COHERENCE].iter().chain(&self.fields[COHERENCE]).map(halved).collect();
        // A density has no packets where the flux first reaches it, so the populations follow the flux itself.
        for packet in &coherence {
            let flux = terms::exchange(packet, [COHERENCE, 1], &self.potential.across(packet)?, self.spec.mass, 0.0);
            let gain = (packet.amplitude * flux.integral(packet)).re * step;
            self.populations = [self.populations[0] - gain, self.populations[1] + gain];
        }

        let mut targets = [Targets::new(), Targets::new()];
        for from in 0..2 {
            for &packet in &before[from] {
                let mut packet = self.narrowed(packet, from)?;
                let [turn, push] = self.couplings(&packet)?;
                let [real, slope] = value_and_slope(&coherence, &packet).map(|value| value.re * step);
                let inflow = [-2.0 * turn * real, 2.0 * turn * real];
                let density = |field: usize| value_and_slope(&before[field], &packet)[0].re;
                // Eqs. 4.24 and 4.25, over the density that is there to leave.
                let hops = -inflow[from] > self.generator.uniform() * density(from).abs();
                let to = from ^ usize::from(hops);
                let value = density(to) + inflow[to] + push * slope;
                packet.amplitude *= f64::from(!hops);
                targets[to].push((packet, value.into()));
            }
        }
        targets.into_iter().enumerate().for_each(|(field, targets)| self.refill(field, targets));
        Ok(())
    }
}
