//! The virtual packet, which moves on the surface of the pair that the real one is not on.

use super::packet::Packet;
use crate::lanes::{Lanes, Mask, ZERO, any, dot, splat};
use crate::potential::Potential;
use crate::size::Size;

/// Lanes without a virtual packet copy the real one, so that they raise no fault of their own.
pub struct VirtualPacket<S> {
    pub nuclei: Box<dyn Potential>,
    packet: Packet<S>,
    pub alive: Mask,
    /// Where the real packet was on the upper surface when this last looked.
    real_is_upper: Mask,
    /// The unit vector along the coupling at its creation.
    axis: Vec<Lanes>,
    slopes: Vec<Lanes>,
}

impl<S: Size> VirtualPacket<S> {
    pub fn new(size: S, potential: &dyn Potential) -> Self {
        Self {
            nuclei: potential.duplicate(),
            packet: Packet::new(size, potential.hamiltonian()),
            alive: ZERO,
            real_is_upper: ZERO,
            axis: vec![ZERO; potential.coordinates()],
            slopes: potential.hamiltonian().new_weights(),
        }
    }

    #[inline(always)]
    fn occupy_other_surface(&mut self) {
        self.packet.occupy(self.real_is_upper ^ self.alive);
    }

    /// Ends the packets of `mask`, and brings every lane without one back to the real packet.
    pub fn delete(&mut self, potential: &dyn Potential, real: &Packet<S>, mask: Mask) {
        self.alive &= !mask;
        self.real_is_upper = self.alive.select(self.real_is_upper, real.is_upper());
        self.nuclei.copy_nuclei(potential, !self.alive);
        self.packet.surfaces.copy(&real.surfaces, !self.alive);
        self.occupy_other_surface();
    }

    /// Step 2 of the algorithm.
    pub fn create(&mut self, potential: &dyn Potential, real: &mut Packet<S>, mask: Mask) {
        self.delete(potential, real, mask);
        self.packet.pay_or_stop(self.nuclei.as_mut(), mask);
        self.alive |= mask;
        self.occupy_other_surface();
        let (direction, mut squared_length) = (real.direction(potential), splat(1e-300));
        for (coordinate, component) in self.axis.iter_mut().enumerate() {
            potential.slopes(coordinate, &mut self.slopes);
            let gradient = if direction.is_empty() { ZERO } else { dot(direction, &self.slopes) };
            *component = mask.select(gradient, *component);
            squared_length += gradient * gradient;
        }
        let length = squared_length.sqrt();
        self.axis.iter_mut().for_each(|component| *component = mask.select(*component / length, *component));
    }

    /// One step of velocity Verlet. Gives the pair's Massey parameter.
    #[inline(never)]
    pub fn advance(&mut self, dt: f64) -> Lanes {
        self.packet.kick(self.nuclei.as_mut(), 0.5 * dt);
        self.nuclei.drift(dt);
        self.packet.follow(self.nuclei.hamiltonian());
        let massey = self.packet.massey(1, dt);
        self.occupy_other_surface();
        self.packet.kick(self.nuclei.as_mut(), 0.5 * dt);
        self.alive & massey
    }

    /// Changes surface wherever the real packet has, by a hop or through a crossing within one step.
    #[inline(always)]
    pub fn follow_hops(&mut self, real: &Packet<S>) {
        let changed = real.is_upper() ^ self.real_is_upper;
        if any(changed) {
            self.packet.pay_or_stop(self.nuclei.as_mut(), changed & self.alive);
            self.real_is_upper = real.is_upper();
            self.occupy_other_surface();
        }
    }

    /// How far the real packet is ahead along the axis.
    #[inline(always)]
    pub fn distance(&self, potential: &dyn Potential) -> Lanes {
        let along = |(c, &component): (usize, &Lanes)| component * (potential.position(c) - self.nuclei.position(c));
        self.alive & self.axis.iter().enumerate().map(along).fold(ZERO, |sum, term| sum + term)
    }
}
