//! Hopping at the minima of the adiabatic gaps, with neither amplitudes nor couplings (Belyaev and Lebedev 2011).
//!
//! The active state sits in slot 0. Slots follow the states' character, so a step over a crossing that is narrower than
//! itself has already hopped, with the right force. What is left to draw there is the chance to have stayed.

mod parabola;
mod replay;

use super::switching::Switching;
use super::{Observation, Propagator, StartBasis};
use crate::electronic::Surfaces;
use crate::lanes::{
    Complex, Lanes, Mask, ONE, ZERO, any, get, load_complex, mask_from_fn, splat, swap_where, where_set,
};
use crate::observe::{HOPS, names};
use crate::potential::Potential;
use crate::size::Size;
use parabola::Parabola;
use replay::{Minimum, Replay};

/// Gaps that change by less than this share of the energies in a step are constant but for rounding.
const ROUNDING: f64 = 1e-12;
/// Of a step: the least way back to a minimum. A bath keeps its momenta as differences over the last drift.
const SHORTEST: f64 = 1e-3;

/// What a step has brought one gap.
#[derive(Clone, Copy, Default)]
struct Passage {
    /// Where a change of slot was drawn.
    due: Mask,
    /// Where the two states have exchanged their order.
    crossed: Mask,
    /// Those of them whose minimum was placed just before the end of the last step. They have had their draw, and change back.
    settled: Mask,
}

pub struct LandauZener<S> {
    size: S,
    basis: StartBasis,
    surfaces: Surfaces<S>,
    start: Vec<Complex>,
    switching: Switching,
    weights: Vec<Lanes>,
    /// By slot, at the ends of the last three steps; NaN before the start.
    energies: [Vec<Lanes>; 3],
    /// The lengths of the last two.
    steps: [f64; 2],
    /// By slot: where the gap has not yet passed its minimum.
    closing: Vec<Mask>,
    /// By slot: where the last step held a minimum, but left the order of the two states alone.
    drawn: Vec<Mask>,
    replay: Replay<S>,
}

impl<S: Size> LandauZener<S> {
    pub fn new(size: S, potential: &dyn Potential, basis: &StartBasis) -> Self {
        let zeros = vec![ZERO; size.get()];
        Self {
            size,
            basis: basis.clone(),
            surfaces: Surfaces::new(size),
            start: vec![Complex::ZERO; size.get()],
            switching: Switching::default(),
            weights: potential.hamiltonian().new_weights(),
            energies: std::array::from_fn(|_| zeros.clone()),
            steps: [1.0; 2],
            closing: zeros.clone(),
            drawn: zeros,
            replay: Replay::new(size, potential),
        }
    }

    #[inline(never)]
    fn kick(&mut self, potential: &mut dyn Potential, time: f64) {
        self.surfaces.weigh_pair(potential.hamiltonian(), 0, 0, &mut self.weights);
        potential.kick(&self.weights, splat(time));
    }

    /// A second difference needs the energies to rounding, which [`Surfaces::follow`] does not give.
    fn find_energies(&mut self, potential: &dyn Potential) {
        self.surfaces.update(potential.hamiltonian());
        (0..self.size.get()).for_each(|a| self.energies[2][a] = self.surfaces.energy(a));
    }

    #[inline(always)]
    fn gaps(&self, state: usize) -> [Lanes; 3] {
        [0, 1, 2].map(|time| self.energies[time][state] - self.energies[time][0])
    }

    /// Looks for a minimum of one gap in the last step.
    #[inline(always)]
    fn watch(&mut self, state: usize, free: Mask) -> Passage {
        let gaps = self.gaps(state);
        let parabola = Parabola::new(gaps, self.steps);
        let (opening, crossed) = (parabola.slope.simd_ge(ZERO), (gaps[1] * gaps[2]).simd_lt(ZERO));
        let turned = self.closing[state] & opening;
        let drawn = std::mem::replace(&mut self.drawn[state], ZERO);
        // Right after a minimum, a slope below zero is the parabola's error.
        self.closing[state] = !(opening | crossed | drawn);
        if !any(turned | crossed) {
            return Passage::default();
        }
        let scale = self.energies[2][0].abs() + self.energies[2][state].abs();
        let changes = |step: usize| (gaps[step + 1] - gaps[step]).abs().simd_gt(scale * ROUNDING);
        let real = free & (changes(0) | changes(1));
        let recent = parabola.time_since_minimum().simd_le(splat(self.steps[0] + self.steps[1]));
        let found = real & (turned | crossed) & parabola.curvature.simd_gt(ZERO) & recent;
        let hop = parabola.probability();
        let chance = found & crossed.select(drawn.select(ONE, ONE - hop), hop);
        self.drawn[state] = found & !crossed;
        self.switching.hops += real & crossed & ONE;
        Passage { due: self.switching.lose(chance, ONE), crossed, settled: crossed & drawn }
    }

    /// Gives the lanes that changed to the `target`. The momenta must stand at the end of the step.
    #[inline(never)]
    fn attempt(&mut self, potential: &mut dyn Potential, target: usize, passage: Passage) -> Mask {
        let Passage { due, crossed, settled } = passage;
        self.switching.draw(due, 1, |_| ONE);
        let gaps = self.gaps(target);
        let parabola = Parabola::new(gaps, self.steps);
        let (ago, cost) = (parabola.time_since_minimum(), !crossed & parabola.minimum().sqrt().flipsign(gaps[2]));
        let doubtful = crossed & !settled & parabola.minimum();
        let (mut changed, dt) = (ZERO, self.steps[1]);
        for lane in where_set(due) {
            let (ago, curvature, cost) =
                (get(&ago, lane).max(SHORTEST * dt), get(&parabola.curvature, lane), get(&cost, lane));
            let minimum = Minimum { lane, target, ago, dt, curvature, doubtful: get(&doubtful, lane), cost };
            let own = mask_from_fn(|other| other == lane);
            if !self.replay.is_crossing(potential, &self.surfaces, &minimum) {
                self.drawn[target] &= !own;
            } else if self.replay.switch(potential, &self.surfaces, &minimum) {
                potential.copy_nuclei(self.replay.potential.as_ref(), own);
                changed |= own;
            } else {
                self.switching.frustrated_hops += own & !crossed & ONE;
            }
        }
        self.switching.hops += changed & crossed.select(-ONE, ONE);
        if any(changed) {
            self.activate(potential, changed, target);
        }
        changed
    }

    fn activate(&mut self, potential: &dyn Potential, mask: Mask, target: usize) {
        self.surfaces.swap(mask, 0, target);
        self.energies.iter_mut().for_each(|energies| swap_where(mask, energies, 0, target));
        self.find_energies(potential);
        for other in (1..self.size.get()).filter(|&other| other != target) {
            let closing = Parabola::new(self.gaps(other), self.steps).slope.simd_lt(ZERO);
            self.closing[other] = mask.select(closing, self.closing[other]);
            self.drawn[other] &= !mask;
        }
    }
}

impl<S: Size> Propagator for LandauZener<S> {
    /// The real and imaginary part of each amplitude, then the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    fn own_series(&self) -> Vec<String> {
        names(&HOPS)
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.start, lane, sample);
        self.switching.load(lane, sample[2 * self.size.get()]);
    }

    /// Draws the surface from the squared adiabatic amplitudes.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.start(potential.hamiltonian(), fresh);
        let share = |a| self.surfaces.amplitude(a, &self.basis, &self.start).norm_sqr();
        let active = self.switching.draw(fresh, self.size.get(), share);
        for a in 1..self.size.get() {
            self.surfaces.swap(active.simd_eq(splat(a as f64)), 0, a);
        }
        for a in 0..self.size.get() {
            self.energies[1][a] = fresh.select(splat(f64::NAN), self.energies[1][a]);
            self.energies[2][a] = self.surfaces.energy(a);
            self.closing[a] |= fresh;
            self.drawn[a] &= !fresh;
        }
    }

    /// Velocity Verlet, with neighbouring half steps merged unless a hop is tried between them.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let mut pending = 0.0;
        for _ in 0..steps {
            self.kick(potential, pending + 0.5 * dt);
            potential.drift(dt);
            self.energies.swap(0, 1);
            self.energies.swap(1, 2);
            (self.steps, pending) = ([self.steps[1], dt], 0.5 * dt);
            self.find_energies(potential);
            let mut free = !ZERO;
            for target in 1..self.size.get() {
                let passage = self.watch(target, free);
                if any(passage.due) {
                    self.kick(potential, std::mem::take(&mut pending));
                    free &= !self.attempt(potential, target, passage);
                }
            }
        }
        self.kick(potential, pending);
    }

    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let (state, level) = (self.surfaces.vector(0), self.surfaces.rank(0));
        observation.set_density(|i, j| Complex::real(state[i] * state[j]));
        for (other, population) in observation.adiabatic().iter_mut().enumerate() {
            *population = level.simd_eq(splat(other as f64)) & ONE;
        }
        let Switching { hops, frustrated_hops, .. } = self.switching;
        observation.extra()[..2].copy_from_slice(&[hops, frustrated_hops]);
        (observation.hops, observation.frustrated_hops) = (hops, frustrated_hops);
        observation.electronic_energy = self.surfaces.energy(0);
        observation.norm = ONE;
    }
}
