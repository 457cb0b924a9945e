//! The two parts of Eq. 42, which belong halfway between the real and the virtual packet.

use super::packet::Packet;
use super::virtual_packet::VirtualPacket;
use crate::lanes::{Lanes, WIDTH, ZERO, get};
use crate::potential::Potential;
use crate::size::Size;

pub struct Midpoint<S> {
    pub nuclei: Box<dyn Potential>,
    packet: Packet<S>,
    /// For each coordinate: the midpoint, and the real packet's momentum.
    point: Vec<(Lanes, Lanes)>,
    /// The same for one lane.
    positions: Vec<f64>,
    momenta: Vec<f64>,
}

impl<S: Size> Midpoint<S> {
    pub fn new(size: S, potential: &dyn Potential) -> Self {
        let count = potential.coordinates();
        Self {
            nuclei: potential.duplicate(),
            packet: Packet::new(size, potential.hamiltonian()),
            point: vec![(ZERO, ZERO); count],
            positions: vec![0.0; count],
            momenta: vec![0.0; count],
        }
    }

    /// The gap from the active state to the other, and `dp_12 . (R_r - R_v) / 2`.
    ///
    /// `dp_12` is the lower surface's momentum less the upper's, as in Eqs. 12 and 43. It comes from the jump that
    /// conserves energy, since its first order, Eq. 12, diverges at a turning point.
    pub fn measure(
        &mut self,
        potential: &dyn Potential,
        real: &Packet<S>,
        virtual_packet: &VirtualPacket<S>,
    ) -> (Lanes, Lanes) {
        let half =
            |c: usize| virtual_packet.alive & ((potential.position(c) - virtual_packet.nuclei.position(c)) * 0.5);
        for (c, point) in self.point.iter_mut().enumerate() {
            *point = (potential.position(c) - half(c), potential.momentum(c));
        }
        for lane in 0..WIDTH {
            for (c, (position, momentum)) in self.point.iter().enumerate() {
                (self.positions[c], self.momenta[c]) = (get(position, lane), get(momentum, lane));
            }
            self.nuclei.place(lane, &self.positions, &self.momenta);
        }
        self.nuclei.evaluate();
        self.packet.surfaces.copy(&real.surfaces, !ZERO);
        self.packet.surfaces.update(self.nuclei.hamiltonian());
        self.packet.occupy(real.is_upper());
        self.packet.pay_or_stop(self.nuclei.as_mut(), virtual_packet.alive);
        let shift =
            (0..self.point.len()).fold(ZERO, |sum, c| sum + (self.nuclei.momentum(c) - self.point[c].1) * half(c));
        (self.packet.gap(), real.is_upper().select(shift, -shift))
    }
}
