//! Fewest-switches surface hopping (Tully 1990), from the overlaps of adiabatic states between steps.
//!
//! The active state always sits in slot 0 of [`Surfaces`]: a hop exchanges two slots, and a step needs no masks.

use serde::Deserialize;

use super::momentum_jump::Jump;
use super::{Basis, Observation, Propagator};
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, Mask, ONE, WIDTH, ZERO, any, get, set, splat, where_set};
use crate::potential::{Hamiltonian, Potential};
use crate::random::Generator;
use crate::size::Size;

#[derive(Clone, Copy, Deserialize)]
pub struct Options {
    frustrated: Frustrated,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Frustrated {
    Keep,
    Reverse,
}

pub struct Fssh<S> {
    size: S,
    basis: Basis,
    options: Options,
    surfaces: Surfaces<S>,
    /// By slot of `surfaces`.
    amplitudes: Vec<Complex>,
    before: Vec<Complex>,
    /// The population that went from the active state to each other in the last step.
    outflow: Vec<Lanes>,
    /// Each state's occupation minus its squared amplitude.
    excess: Vec<Lanes>,
    force: Vec<Lanes>,
    direction: Vec<Lanes>,
    /// The probability of no attempt since the last one. The next comes when it falls below `threshold`, which
    /// gives the same statistics as a random number each step.
    survival: Lanes,
    threshold: Lanes,
    generators: [Generator; WIDTH],
    hops: Lanes,
    frustrated_hops: Lanes,
}

impl<S: Size> Fssh<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: Basis, options: Options) -> Self {
        let vector = vec![Complex::ZERO; size.get()];
        Self {
            size,
            basis,
            options,
            surfaces: Surfaces::new(size),
            amplitudes: vector.clone(),
            before: vector,
            outflow: vec![ZERO; size.get()],
            excess: vec![ZERO; size.get()],
            force: hamiltonian.new_weights(),
            direction: hamiltonian.new_weights(),
            survival: ONE,
            threshold: ZERO,
            generators: Default::default(),
            hops: ZERO,
            frustrated_hops: ZERO,
        }
    }

    /// At fixed positions, kicks with the active state's force and turns the phases relative to it.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, time: f64) {
        let active = self.surfaces.vector(0);
        potential.hamiltonian().weigh(&mut self.force, |i, j| active[i] * active[j]);
        potential.kick(&self.force, splat(time));
        for a in 1..self.size.get() {
            let phase = Complex::phase((self.surfaces.energy(0) - self.surfaces.energy(a)) * time);
            self.amplitudes[a] = self.amplitudes[a] * phase;
        }
    }

    /// Expands the wavefunction in the new states, and books what left the active one.
    ///
    /// The flows are antisymmetric and sum to the exact loss for any overlap; for short steps they are Eq. 20 of
    /// Fang and Hammes-Schiffer 1999 times `dt`.
    #[inline(never)]
    fn transfer_amplitudes(&mut self) {
        let n = self.size.get();
        std::mem::swap(&mut self.amplitudes, &mut self.before);
        let (overlap, after, before) = (self.surfaces.overlap(), &mut self.amplitudes[..n], &self.before[..n]);
        for a in 0..n {
            after[a] = (1..n).fold(before[0] * overlap[a * n], |sum, b| sum + before[b] * overlap[a * n + b]);
        }
        let mut lost = ZERO;
        for a in 1..n {
            let flow = overlap[a * n] * after[a].overlap(before[0]) - overlap[a] * after[0].overlap(before[a]);
            self.outflow[a] = flow.fast_max(ZERO);
            lost += self.outflow[a];
        }
        self.survival *= ONE - lost / (before[0].norm_sqr() + 1e-300);
    }

    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, due: Mask) {
        let targets = self.draw_states(due, |hopping, a| hopping.outflow[a]);
        for target in 1..self.size.get() {
            let attempting = targets.simd_eq(splat(target as f64));
            if !any(attempting) {
                continue;
            }
            let (from, to) = (self.surfaces.vector(0), self.surfaces.vector(target));
            // The coupling vector times the gap, which stays finite at a conical intersection.
            potential.hamiltonian().weigh(&mut self.direction, |i, j| from[i] * to[j] + to[i] * from[j]);
            let jump = Jump::new(potential, &self.direction, self.surfaces.energy(target) - self.surfaces.energy(0));
            let (hopping, frustrated) = (attempting & jump.allowed, attempting & !jump.allowed);
            let reversing = if self.options.frustrated == Frustrated::Reverse { frustrated } else { ZERO };
            jump.apply(potential, &self.direction, hopping, reversing);
            self.activate(hopping, target);
            self.hops += hopping & ONE;
            self.frustrated_hops += frustrated & ONE;
        }
    }

    /// In the lanes of `mask`, draws a slot in proportion to `weight` and the threshold of the next attempt.
    fn draw_states(&mut self, mask: Mask, weight: impl Fn(&Self, usize) -> Lanes) -> Lanes {
        let mut drawn = ZERO;
        for lane in where_set(mask) {
            let mut generator = self.generators[lane];
            set(&mut drawn, lane, generator.choose(self.size.get(), |a| get(&weight(self, a), lane)) as f64);
            set(&mut self.threshold, lane, generator.uniform());
            set(&mut self.survival, lane, 1.0);
            self.generators[lane] = generator;
        }
        drawn
    }

    fn activate(&mut self, mask: Mask, state: usize) {
        self.surfaces.swap(mask, 0, state);
        let (old, new) = (self.amplitudes[0], self.amplitudes[state]);
        self.amplitudes[0] = Complex::select(mask, new, old);
        self.amplitudes[state] = Complex::select(mask, old, new);
    }
}

impl<S: Size> Propagator for Fssh<S> {
    /// The real and imaginary part of each amplitude, then the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    /// The squared adiabatic amplitudes.
    fn extra_series(&self) -> usize {
        self.size.get()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        for (amplitude, parts) in self.before.iter_mut().zip(sample.chunks(2)) {
            amplitude.set(lane, parts[0], parts[1]);
        }
        self.generators[lane] = Generator::new(sample[2 * self.size.get()]);
        set(&mut self.hops, lane, 0.0);
        set(&mut self.frustrated_hops, lane, 0.0);
    }

    /// A diabatic start keeps the signs of its adiabatic amplitudes, and draws the active state from their squares.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.forget(fresh);
        self.surfaces.update(potential.hamiltonian());
        for a in 0..self.size.get() {
            let start = match self.basis {
                Basis::Diabatic => self.surfaces.component(a, &self.before),
                Basis::Adiabatic => self.surfaces.pick_sorted(a, &self.before),
            };
            self.amplitudes[a] = Complex::select(fresh, start, self.amplitudes[a]);
        }
        let active = self.draw_states(fresh, |hopping, a| hopping.amplitudes[a].norm_sqr());
        for a in 1..self.size.get() {
            self.activate(active.simd_eq(splat(a as f64)), a);
        }
    }

    /// Conserves energy across hops. Between them it is velocity Verlet, with neighbouring half kicks merged.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let mut owed = 0.0;
        for _ in 0..steps {
            self.interact(potential, owed + 0.5 * dt);
            potential.drift(dt);
            self.surfaces.update(potential.hamiltonian());
            self.transfer_amplitudes();
            owed = 0.5 * dt;
            let due = self.survival.simd_lt(self.threshold);
            if any(due) {
                self.interact(potential, std::mem::take(&mut owed));
                self.attempt_hops(potential, due);
            }
        }
        self.interact(potential, owed);
    }

    /// The adiabatic density matrix has the active state on its diagonal and the amplitudes off it.
    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let (n, surfaces) = (self.size.get(), &self.surfaces);
        surfaces.to_diabatic(&self.amplitudes, &mut self.before);
        let occupied = |a: usize| if a == 0 { ONE } else { ZERO };
        let (z, excess) = (&self.before, &mut self.excess);
        for a in 0..n {
            excess[a] = occupied(a) - self.amplitudes[a].norm_sqr();
        }
        observation.set_density(|i, j| {
            let correction =
                (0..n).fold(ZERO, |sum, a| sum + excess[a] * surfaces.vector(a)[i] * surfaces.vector(a)[j]);
            z[i] * z[j].conj() + Complex::real(correction)
        });
        surfaces.sort_into(observation.adiabatic(), occupied);
        surfaces.sort_into(observation.extra(), |a| self.amplitudes[a].norm_sqr());
        observation.electronic_energy = surfaces.energy(0);
        observation.norm = self.amplitudes.iter().fold(ZERO, |sum, amplitude| sum + amplitude.norm_sqr());
        (observation.hops, observation.frustrated_hops) = (self.hops, self.frustrated_hops);
    }
}
