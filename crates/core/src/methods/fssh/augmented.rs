//! Augmented FSSH in the form of Jain, Alguire and Subotnik 2016: moments estimate how far each inactive state's packet
//! has moved from the trajectory, and its amplitude collapses at random as it parts.
//!
//! Their mixing of the moments by squared overlaps is left out. It vanishes with the step except at a trivial
//! crossing, where a state here keeps its slot anyway. So the active state's own moments are always zero.

use crate::lanes::{Complex, Lanes, Mask, ZERO, any, splat};
use crate::methods::active_surface::ActiveSurface;
use crate::methods::switching::Switching;
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

/// Along one coordinate, relative to the trajectory.
#[derive(Clone, Copy, Default)]
struct Moment {
    offset: Lanes,
    momentum: Lanes,
    /// The difference of the forces, times the state's population.
    weighted_force: Lanes,
}

/// Of one inactive state.
#[derive(Clone)]
struct Packet {
    moments: Vec<Moment>,
    /// Of the state's energy above the active one.
    gap_weights: Vec<Lanes>,
    /// The difference of the forces, dotted with the offset.
    force_dot_offset: Lanes,
    /// The trajectory's momentum, dotted with the offset.
    momentum_dot_offset: Lanes,
    /// An exponential deviate, less the rates integrated since it was drawn. At zero comes a collapse or a reset.
    remaining_hazard: Lanes,
}

impl Packet {
    fn reset(&mut self, mask: Mask) {
        for Moment { offset, momentum, .. } in &mut self.moments {
            (*offset, *momentum) = (!mask & *offset, !mask & *momentum);
        }
    }
}

#[derive(Clone)]
pub struct Moments {
    inverse_masses: Vec<f64>,
    /// For the slots from 1 on.
    packets: Vec<Packet>,
    slopes: Vec<Lanes>,
}

impl Moments {
    pub fn new(hamiltonian: &Hamiltonian, masses: &[f64]) -> Self {
        let packet = Packet {
            moments: vec![Moment::default(); masses.len()],
            gap_weights: hamiltonian.new_weights(),
            force_dot_offset: ZERO,
            momentum_dot_offset: ZERO,
            remaining_hazard: ZERO,
        };
        Self {
            inverse_masses: masses.iter().map(|mass| 1.0 / mass).collect(),
            packets: vec![packet; hamiltonian.states() - 1],
            slopes: hamiltonian.new_weights(),
        }
    }

    pub fn begin(
        &mut self,
        electrons: &ActiveSurface<impl Size>,
        potential: &dyn Potential,
        switching: &mut Switching,
        fresh: Mask,
    ) {
        for packet in &mut self.packets {
            packet.remaining_hazard = fresh.select(switching.exponential(fresh), packet.remaining_hazard);
            for Moment { weighted_force, .. } in &mut packet.moments {
                *weighted_force = !fresh & *weighted_force;
            }
            packet.reset(fresh);
        }
        self.propagate(electrons, potential, ZERO);
    }

    /// After a hop between steps.
    pub fn reset(&mut self, electrons: &ActiveSurface<impl Size>, potential: &dyn Potential, hopped: Mask) {
        self.packets.iter_mut().for_each(|packet| packet.reset(hopped));
        self.propagate(electrons, potential, ZERO);
    }

    /// Follows a step of the trajectory. Where it `hopped`, the moments start again from zero.
    #[inline(never)]
    pub fn step(
        &mut self,
        electrons: &mut ActiveSurface<impl Size>,
        potential: &mut dyn Potential,
        switching: &mut Switching,
        hopped: Mask,
        dt: f64,
    ) {
        if any(hopped) {
            self.packets.iter_mut().for_each(|packet| packet.reset(hopped));
        }
        self.propagate(electrons, potential, !hopped & splat(dt));
        let twice_kinetic = potential.kinetic_energy() * 2.0 + 1e-300;
        for (packet, state) in self.packets.iter_mut().zip(1..) {
            electrons.weigh_with(potential.hamiltonian(), state);
            // The coupling's force is taken to lie along the velocity, in mass-weighted coordinates.
            let recoupling =
                (potential.project(&electrons.weights).beta * packet.momentum_dot_offset).abs() / twice_kinetic;
            let (collapse_rate, reset_rate) =
                (packet.force_dot_offset * 0.5 - recoupling * 2.0, packet.force_dot_offset * -0.5);
            // At most one of the two is positive.
            packet.remaining_hazard -= collapse_rate.fast_max(reset_rate).fast_max(ZERO) * dt;
            let due = packet.remaining_hazard.simd_lt(ZERO);
            if any(due) {
                packet.remaining_hazard = due.select(switching.exponential(due), packet.remaining_hazard);
                packet.reset(due);
                let (collapsing, amplitude) = (due & collapse_rate.simd_gt(ZERO), electrons.amplitudes[state]);
                packet
                    .moments
                    .iter_mut()
                    .for_each(|moment| moment.weighted_force = !collapsing & moment.weighted_force);
                electrons.amplitudes[state] = Complex::select(collapsing, Complex::ZERO, amplitude);
                electrons.add_to_active(collapsing & amplitude.norm_sqr());
            }
        }
    }

    /// Velocity Verlet, up to the present geometry.
    fn propagate(&mut self, electrons: &ActiveSurface<impl Size>, potential: &dyn Potential, dt: Lanes) {
        let (active, half) = (electrons.surfaces.vector(0), dt * 0.5);
        for (packet, state) in self.packets.iter_mut().zip(1..) {
            let own = electrons.surfaces.vector(state);
            potential.hamiltonian().weigh(&mut packet.gap_weights, |i, j| own[i] * own[j] - active[i] * active[j]);
            (packet.force_dot_offset, packet.momentum_dot_offset) = (ZERO, ZERO);
        }
        for (coordinate, &inverse_mass) in self.inverse_masses.iter().enumerate() {
            potential.slopes(coordinate, &mut self.slopes);
            let momentum = potential.momentum(coordinate);
            for (packet, amplitude) in self.packets.iter_mut().zip(&electrons.amplitudes[1..]) {
                let force = packet.gap_weights.iter().zip(&self.slopes).fold(ZERO, |sum, (&w, &slope)| sum - w * slope);
                let moment = &mut packet.moments[coordinate];
                moment.momentum += moment.weighted_force * half;
                moment.offset += moment.momentum * dt * inverse_mass;
                moment.weighted_force = force * amplitude.norm_sqr();
                moment.momentum += moment.weighted_force * half;
                packet.force_dot_offset += force * moment.offset;
                packet.momentum_dot_offset += momentum * moment.offset;
            }
        }
    }
}
