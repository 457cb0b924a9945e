//! Hopping among adiabatic states, from their overlaps between steps.
//!
//! The active state always sits in slot 0 of [`Surfaces`]: a hop exchanges two slots, and a step needs no masks.

use super::modified_velocity::{ModifiedVelocity, scale_rotation};

use super::{Decoherence, Options, report_consistency};
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, load_complex, norm, splat};
use crate::methods::switching::Switching;
use crate::methods::{Basis, Observation, Propagator};
use crate::potential::{Hamiltonian, Potential};
use crate::size::Size;

pub struct AdiabaticFssh<S> {
    size: S,
    basis: Basis,
    options: Options,
    surfaces: Surfaces<S>,
    switching: Switching,
    /// By slot of `surfaces`.
    amplitudes: Vec<Complex>,
    before: Vec<Complex>,
    /// The population that went from the active state to each other in the last step.
    outflow: Vec<Lanes>,
    /// One number for each state, for whichever step needs it.
    scratch: Vec<Lanes>,
    weights: Vec<Lanes>,
}

impl<S: Size> AdiabaticFssh<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: Basis, options: Options) -> Self {
        Self {
            size,
            basis,
            options,
            surfaces: Surfaces::new(size),
            switching: Switching::default(),
            amplitudes: vec![Complex::ZERO; size.get()],
            before: vec![Complex::ZERO; size.get()],
            outflow: vec![ZERO; size.get()],
            scratch: vec![ZERO; size.get()],
            weights: hamiltonian.new_weights(),
        }
    }

    /// At fixed positions, kicks with the active state's force, and turns the phases relative to that state.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, kick_time: f64, phase_time: f64) {
        self.surfaces.weigh_pair(potential.hamiltonian(), 0, 0, &mut self.weights);
        potential.kick(&self.weights, splat(kick_time));
        for a in 1..self.size.get() {
            self.amplitudes[a] = self.amplitudes[a] * Complex::phase(self.gap(a) * -phase_time);
        }
    }

    #[inline(always)]
    fn gap(&self, state: usize) -> Lanes {
        self.surfaces.energy(state) - self.surfaces.energy(0)
    }

    /// The test of each hop is the one that an attempt in this step will meet, so none is ever frustrated.
    #[inline(never)]
    fn modify_velocities(&mut self, potential: &mut dyn Potential) {
        self.scratch[0] = ONE;
        for a in 1..self.size.get() {
            self.surfaces.weigh_pair(potential.hamiltonian(), 0, a, &mut self.weights);
            self.scratch[a] = self.options.modified_velocity.factor(potential, &self.weights, self.gap(a));
        }
        scale_rotation(self.surfaces.overlap_mut(), &self.scratch[..self.size.get()]);
    }

    /// Expands the wavefunction in the new states, and gives the lanes that now try to hop.
    ///
    /// The flows are antisymmetric and sum to the exact loss for any overlap; for short steps they are Eq. 20 of
    /// Fang and Hammes-Schiffer 1999 times `dt`.
    #[inline(never)]
    fn transfer_amplitudes(&mut self) -> Mask {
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
        self.switching.lose(lost, before[0].norm_sqr())
    }

    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, due: Mask) {
        let targets = self.switching.draw(due, self.size.get(), |a| self.outflow[a]);
        for target in 1..self.size.get() {
            let attempting = targets.simd_eq(splat(target as f64));
            if any(attempting) {
                self.surfaces.weigh_pair(potential.hamiltonian(), 0, target, &mut self.weights);
                let (cost, rule) = (self.gap(target), self.options.frustrated);
                let hopping = self.switching.attempt(potential, &self.weights, cost, attempting, rule);
                self.activate(hopping, target);
            }
        }
    }

    fn activate(&mut self, mask: Mask, state: usize) {
        self.surfaces.swap(mask, 0, state);
        let (old, new) = (self.amplitudes[0], self.amplitudes[state]);
        self.amplitudes[0] = Complex::select(mask, new, old);
        self.amplitudes[state] = Complex::select(mask, old, new);
    }

    #[inline(never)]
    fn reset_where_uncoupled(&mut self, potential: &dyn Potential, threshold: f64) {
        let mut uncoupled = !ZERO;
        for a in 1..self.size.get() {
            self.surfaces.weigh_pair(potential.hamiltonian(), 0, a, &mut self.weights);
            let limit = self.gap(a) * threshold;
            uncoupled &= potential.lengths(&self.weights).direction.simd_le(limit * limit);
        }
        for (a, amplitude) in self.amplitudes.iter_mut().enumerate() {
            *amplitude = Complex::select(uncoupled, Complex::real(occupation(a)), *amplitude);
        }
    }
}

fn occupation(slot: usize) -> Lanes {
    if slot == 0 { ONE } else { ZERO }
}

impl<S: Size> Propagator for AdiabaticFssh<S> {
    /// The real and imaginary part of each amplitude, then the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    fn extra_series(&self) -> usize {
        2 * self.size.get() + 2
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.before, lane, sample);
        self.switching.load(lane, sample[2 * self.size.get()]);
    }

    /// A diabatic start keeps the signs of its adiabatic amplitudes, and draws the active state from their squares.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.start(potential.hamiltonian(), fresh);
        for a in 0..self.size.get() {
            let start = self.surfaces.amplitude(a, self.basis, &self.before);
            self.amplitudes[a] = Complex::select(fresh, start, self.amplitudes[a]);
        }
        let active = self.switching.draw(fresh, self.size.get(), |a| self.amplitudes[a].norm_sqr());
        for a in 1..self.size.get() {
            self.activate(active.simd_eq(splat(a as f64)), a);
        }
    }

    /// Conserves energy across hops. Between them it is velocity Verlet, with neighbouring half steps merged.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let half = 0.5 * dt;
        let (mut kick_owed, mut phase_owed) = (0.0, 0.0);
        for _ in 0..steps {
            self.interact(potential, kick_owed + half, phase_owed + half);
            potential.drift(dt);
            self.surfaces.follow(potential.hamiltonian());
            (kick_owed, phase_owed) = (half, half);
            if self.options.modified_velocity != ModifiedVelocity::None {
                self.interact(potential, std::mem::take(&mut kick_owed), 0.0);
                self.modify_velocities(potential);
            }
            let due = self.transfer_amplitudes();
            if any(due) {
                self.interact(potential, std::mem::take(&mut kick_owed), std::mem::take(&mut phase_owed));
                self.attempt_hops(potential, due);
            }
            if let Decoherence::Reset { threshold } = self.options.decoherence {
                self.reset_where_uncoupled(potential, threshold);
            }
        }
        self.interact(potential, kick_owed, phase_owed);
    }

    /// The adiabatic density matrix has the active state on its diagonal and the amplitudes off it.
    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let (n, surfaces) = (self.size.get(), &self.surfaces);
        surfaces.to_diabatic(&self.amplitudes, &mut self.before);
        let (z, excess) = (&self.before, &mut self.scratch);
        for a in 0..n {
            excess[a] = occupation(a) - self.amplitudes[a].norm_sqr();
        }
        observation.set_density(|i, j| {
            let correction =
                (0..n).fold(ZERO, |sum, a| sum + excess[a] * surfaces.vector(a)[i] * surfaces.vector(a)[j]);
            z[i] * z[j].conj() + Complex::real(correction)
        });
        surfaces.sort_into(observation.adiabatic(), occupation);
        surfaces.sort_into(observation.extra(), |a| self.amplitudes[a].norm_sqr());
        report_consistency(observation, n..2 * n, &self.switching);
        observation.electronic_energy = surfaces.energy(0);
        observation.norm = norm(&self.amplitudes);
    }
}
