//! What the real and the virtual packet have in common: a place on one of a pair of adiabatic surfaces.

use crate::electronic::Surfaces;
use crate::lanes::{Lanes, Mask, ZERO, any, splat, swap_where};
use crate::methods::momentum_jump::Jump;
use crate::nuclei::Projection;
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

/// The packet's own state sits in slot 0, and the other of the pair in slot 1.
pub struct Packet<S> {
    pub size: S,
    pub surfaces: Surfaces<S>,
    /// For each slot: the sine of the angle by which the packet's state turned towards it in the last step.
    turns: Vec<Lanes>,
    weights: Vec<Lanes>,
}

impl<S: Size> Packet<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian) -> Self {
        Self { size, surfaces: Surfaces::new(size), turns: vec![ZERO; size.get()], weights: hamiltonian.new_weights() }
    }

    /// Moves the states on by a step.
    #[inline(always)]
    pub fn follow(&mut self, hamiltonian: &Hamiltonian) {
        self.surfaces.follow(hamiltonian);
        let (n, overlap) = (self.size.get(), self.surfaces.overlap());
        for slot in 1..n {
            self.turns[slot] = (overlap[slot * n] - overlap[slot]) * 0.5;
        }
    }

    /// Makes the state of `slot` the other of the pair in the lanes of `mask`.
    pub fn pair_with(&mut self, mask: Mask, slot: usize) {
        self.surfaces.swap(mask, 1, slot);
        swap_where(mask, &mut self.turns, 1, slot);
    }

    /// What it costs to reach the other state.
    #[inline(always)]
    pub fn gap(&self) -> Lanes {
        self.surfaces.energy(1) - self.surfaces.energy(0)
    }

    #[inline(always)]
    pub fn is_upper(&self) -> Mask {
        self.gap().simd_lt(ZERO)
    }

    /// Takes the upper state in the lanes of `upper` and the lower one elsewhere. Leaves the momenta alone.
    #[inline(always)]
    pub fn occupy(&mut self, upper: Mask) {
        let wrong = self.is_upper() ^ upper;
        if any(wrong) {
            self.surfaces.swap(wrong, 0, 1);
        }
    }

    #[inline(always)]
    pub fn turn(&self, slot: usize) -> Lanes {
        self.turns[slot]
    }

    /// Eq. 57 with the mean coupling of the last step, which no crossing is too narrow to show in.
    #[inline(always)]
    pub fn massey(&self, slot: usize, dt: f64) -> Lanes {
        let gap = self.surfaces.energy(slot) - self.surfaces.energy(0);
        self.turns[slot].abs() / (gap.abs() * dt + 1e-300)
    }

    #[inline(never)]
    pub fn kick(&mut self, nuclei: &mut dyn Potential, time: f64) {
        self.surfaces.weigh_pair(nuclei.hamiltonian(), 0, 0, &mut self.weights);
        nuclei.kick(&self.weights, splat(time));
    }

    /// The weights whose gradient points along the coupling vector.
    #[inline(always)]
    pub fn direction(&mut self, nuclei: &dyn Potential) -> &[Lanes] {
        self.surfaces.weigh_pair(nuclei.hamiltonian(), 0, 1, &mut self.weights);
        &self.weights
    }

    /// The kinetic energy that a [`Jump`] can draw on.
    #[inline(always)]
    fn available_energy(&mut self, nuclei: &mut dyn Potential) -> Lanes {
        let Projection { alpha, beta } = nuclei.project(self.direction(nuclei));
        let (along, has_direction) = (beta * beta / (alpha * 4.0), alpha.simd_gt(splat(1e-280)));
        if any(!has_direction) { has_direction.select(along, nuclei.kinetic_energy()) } else { along }
    }

    /// `dp^2 / 2M` of Eq. 49, for the jump of [`Self::pay_or_stop`].
    #[inline(never)]
    pub fn recoil_energy(&mut self, nuclei: &mut dyn Potential) -> Lanes {
        let before = self.available_energy(nuclei);
        let after = (before - self.gap()).fast_max(ZERO);
        before + after - (before * after).sqrt() * 2.0
    }

    /// Pays for the other state in the lanes of `mask`. Nuclei that cannot come to rest along the coupling vector.
    pub fn pay_or_stop(&mut self, nuclei: &mut dyn Potential, mask: Mask) {
        // The margin keeps rounding from forbidding the jump, and keeps the sign of the momentum.
        let cost = self.gap().fast_min(self.available_energy(nuclei) * (1.0 - 1e-13));
        let jump = Jump::new(nuclei, &self.weights, cost);
        jump.apply(nuclei, &self.weights, mask & jump.allowed, ZERO);
    }
}
