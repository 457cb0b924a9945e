//! The first packets of the hopping scheme. The paper leaves their widths open.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::collocation::value_and_slope;
use super::hopping::HoppingSpec;
use super::packet::Packet;
use super::{COHERENCE, Failure, Packets, terms};
use crate::lanes::{get, splat};

/// A packet's widths, as a share of the start's.
const SHARE: f64 = 0.5;

impl Packets {
    /// A normal deviate, by Box and Muller's transform.
    pub(super) fn normal(&mut self) -> f64 {
        Complex64::from_polar((-2.0 * self.generator.uniform().ln()).sqrt(), TAU * self.generator.uniform()).re
    }

    /// A packet without amplitude. The mean of many has the shape of the start.
    fn draw_packet(&mut self) -> Packet {
        let (whole, rest) = (self.whole_start(), (1.0 - SHARE * SHARE).sqrt());
        Packet {
            amplitude: Complex64::ZERO,
            position: whole.position + rest * whole.width * self.normal(),
            momentum: whole.momentum + rest * whole.height * self.normal(),
            width: SHARE * whole.width,
            height: SHARE * whole.height,
            ..whole
        }
    }

    /// A step on the surface of `field`, backwards if it is negative. Only the centre and the shape have a meaning.
    fn transport(&mut self, packet: &mut Packet, field: usize, step: f64) -> Result<(), Failure> {
        packet.drift(step / 2.0 / self.spec.mass);
        let curves = self.potential.across(packet)?;
        terms::kick(packet, field, &curves, step);
        packet.drift(step / 2.0 / self.spec.mass);
        packet.wave = [0.0; 2];
        Ok(())
    }

    /// Follows a hopping trajectory, and draws one of its steps in proportion to the population that moves in it.
    /// Gives the packet that the mean surface brings to that place at that time.
    fn seed(&mut self, HoppingSpec { step, steps, .. }: HoppingSpec) -> Result<Packet, Failure> {
        let mut packet = self.draw_packet();
        let [lower, upper, coherence] = self.fields.each_ref().map(|packets| value_and_slope(packets, &packet)[0]);
        let total = (lower + upper).re.max(f64::MIN_POSITIVE);
        // The trajectory's density matrix: the lower population less a half, and the coherence.
        let (mut excess, mut coherence) = ((lower - upper).re / (2.0 * total), coherence / total);
        let mut active = usize::from(self.generator.uniform() > 0.5 + excess);
        // A coherence that is there from the start needs packets too.
        let (mut seed, mut age, mut moved) = (packet, 0, coherence.norm());
        for taken in 1..=steps {
            self.transport(&mut packet, active, step)?;
            packet = self.narrowed(packet, active)?;
            coherence *= Complex64::cis(get(&self.potential.at(splat(packet.position))?.gap, 0) * step);
            let turned =
                Complex64::new(excess, coherence.re) * Complex64::cis(2.0 * self.couplings(&packet)?[0] * step);
            let sign = [1.0, -1.0][active];
            let (loss, held) = (sign * (excess - turned.re), 0.5 + sign * excess);
            (excess, coherence.re) = (turned.re, turned.im);
            active ^= usize::from(loss > self.generator.uniform() * held);
            moved += loss.abs();
            if self.generator.uniform() * moved < loss.abs() {
                (seed, age) = (packet, taken);
            }
        }
        (0..age).try_for_each(|_| self.transport(&mut seed, COHERENCE, -step))?;
        Ok(seed)
    }

    /// Replaces the fields of the start by their fits in narrower packets.
    pub(super) fn decompose(&mut self, hopping: HoppingSpec) -> Result<(), Failure> {
        let mut drawn: [Vec<Packet>; 3] = Default::default();
        for index in 0..hopping.packets {
            let field = usize::from((index as f64 + 0.5) / hopping.packets as f64 > self.populations[0]);
            drawn[field].push(self.draw_packet());
            drawn[COHERENCE].push(self.seed(hopping)?);
        }
        for (field, packets) in drawn.into_iter().enumerate() {
            let with_value = |packet| (packet, value_and_slope(&self.fields[field], &packet)[0]);
            self.refill(field, packets.into_iter().map(with_value).collect());
        }
        Ok(())
    }
}
