//! The mapping approach to surface hopping: the active state is the one with the largest amplitude.
//!
//! Two states follow Mannouch and Richardson 2023, and more follow Runeson and Manolopoulos 2023. They share the
//! equations of motion, and differ in the [`Estimator`].

mod estimator;

use super::active_surface::{ActiveSurface, AnyActiveSurface, HoppingMethod, Pending};
use super::momentum_jump::Jump;
use super::switching::{Frustrated, Switching};
use super::{Observation, Propagator, StartBasis};
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, norm, splat};
use crate::observe::{HOPS, names};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;
use estimator::Estimator;

#[derive(Clone)]
pub struct Mash<S> {
    electrons: ActiveSurface<S>,
    estimator: Estimator,
    /// It pays for hops and counts them. Nothing is drawn.
    switching: Switching,
    /// For the two states of a hop, the diabatic vectors of [`Self::weigh_hop_direction`].
    responses: [Vec<Lanes>; 2],
}

/// The slot with the largest amplitude.
#[inline(always)]
fn most_populated(amplitudes: &[Complex]) -> Lanes {
    let (mut slot, mut largest) = (ZERO, amplitudes[0].norm_sqr());
    for (a, amplitude) in amplitudes.iter().enumerate().skip(1) {
        let population = amplitude.norm_sqr();
        slot = population.simd_gt(largest).select(splat(a as f64), slot);
        largest = largest.fast_max(population);
    }
    slot
}

impl<S: Size> Mash<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis) -> Self {
        Self {
            electrons: ActiveSurface::new(size, hamiltonian),
            estimator: Estimator::new(size.get(), basis),
            switching: Switching::default(),
            responses: [vec![ZERO; size.get()], vec![ZERO; size.get()]],
        }
    }

    /// Expands the wavefunction in the new states, and gives the slot with the largest amplitude.
    #[inline(never)]
    fn transfer_amplitudes(&mut self) -> Lanes {
        self.electrons.transfer();
        most_populated(&self.electrons.amplitudes[..self.electrons.size.get()])
    }

    /// The direction of a hop: the gradient of `|c_0|^2 - |c_target|^2` at a fixed wavefunction.
    ///
    /// That of `|c_a|^2` is `2 <y|grad h|a>`, with the response `y = sum_k |k> Re(c_k conj(c_a)) / (E_a - E_k)`.
    fn weigh_hop_direction(&mut self, hamiltonian: &Hamiltonian, target: usize) {
        let ActiveSurface { size, surfaces, amplitudes, weights, .. } = &mut self.electrons;
        if size.get() == 2 {
            // Both responses lie along the coupling, so only the sign is left of them.
            let sign = amplitudes[1].overlap(amplitudes[0]) * (surfaces.energy(0) - surfaces.energy(1));
            surfaces.weigh_pair(hamiltonian, 0, 1, weights);
            return weights.iter_mut().for_each(|weight| *weight = weight.flipsign(sign));
        }
        for (response, a) in self.responses.iter_mut().zip([0, target]) {
            response.fill(ZERO);
            for k in (0..size.get()).filter(|&k| k != a) {
                let gap = surfaces.energy(a) - surfaces.energy(k);
                // States that are degenerate to rounding do not turn into each other, and their quotient is noise.
                let apart = gap.abs().simd_gt((surfaces.energy(a).abs() + surfaces.energy(k).abs()) * 1e-13 + 1e-100);
                let share = apart & (amplitudes[k].overlap(amplitudes[a]) / gap);
                response.iter_mut().zip(surfaces.vector(k)).for_each(|(y, &u)| *y += share * u);
            }
        }
        let ([y, z], u, v) = (&self.responses, surfaces.vector(0), surfaces.vector(target));
        hamiltonian.weigh(weights, |i, j| y[i] * u[j] + u[i] * y[j] - z[i] * v[j] - v[i] * z[j]);
    }

    /// A frustrated trajectory has overshot, and needs a step or two to come back. It is reversed only while it still
    /// drives population to the target.
    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, targets: Lanes) {
        for target in 1..self.electrons.size.get() {
            let overtaken = targets.simd_eq(splat(target as f64));
            if any(overtaken) {
                self.weigh_hop_direction(potential.hamiltonian(), target);
                let direction = &self.electrons.weights;
                let jump = Jump::new(potential, direction, self.electrons.gap(target));
                let attempting = overtaken & (jump.allowed | jump.moves_against_direction());
                let hopping = self.switching.settle(potential, direction, &jump, attempting, Frustrated::Reverse);
                self.electrons.activate(hopping, target);
            }
        }
    }
}

impl<S: Size> HoppingMethod for Mash<S> {
    fn duplicate(&self) -> Box<dyn HoppingMethod> {
        Box::new(self.clone())
    }

    fn electrons(&mut self) -> &mut dyn AnyActiveSurface {
        &mut self.electrons
    }

    /// A state that was the largest already is the target of a frustrated hop, which the field must not pay for.
    fn hop_for_free(&mut self, _: &dyn Potential) {
        let targets = self.transfer_amplitudes();
        let overtaken = targets.simd_gt(ZERO);
        if any(overtaken) {
            let hopping = overtaken & targets.simd_ne(most_populated(&self.electrons.before));
            self.electrons.activate_each(hopping & targets);
            self.switching.hops += hopping & ONE;
        }
    }
}

impl<S: Size> Propagator for Mash<S> {
    fn sample_length(&self) -> usize {
        self.estimator.sample_length()
    }

    fn own_series(&self) -> Vec<String> {
        names(&HOPS)
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        self.estimator.load(lane, sample);
        self.switching.load(lane, 0.0);
    }

    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.electrons.surfaces.start(potential.hamiltonian(), fresh);
        self.estimator.begin(&mut self.electrons, fresh);
        self.electrons.activate_each(fresh & most_populated(&self.electrons.amplitudes));
    }

    /// Conserves energy across hops.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let mut pending = Pending::default();
        for _ in 0..steps {
            self.electrons.step(potential, dt, &mut pending);
            let targets = self.transfer_amplitudes();
            if any(targets.simd_gt(ZERO)) {
                // The phases stay at the middle of the step, where they moved the populations.
                self.electrons.interact(potential, std::mem::take(&mut pending.kick), 0.0);
                self.attempt_hops(potential, targets);
            }
        }
        self.electrons.interact(potential, pending.kick, pending.phase);
    }

    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        self.estimator.observe(&mut self.electrons, observation);
        let Switching { hops, frustrated_hops, .. } = self.switching;
        observation.extra()[..2].copy_from_slice(&[hops, frustrated_hops]);
        (observation.hops, observation.frustrated_hops) = (hops, frustrated_hops);
        observation.electronic_energy = self.electrons.surfaces.energy(0);
        observation.norm = norm(&self.electrons.amplitudes);
    }
}
