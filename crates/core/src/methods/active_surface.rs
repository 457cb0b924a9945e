//! Amplitudes on adiabatic states, of which one moves the nuclei.
//!
//! The active state always sits in slot 0 of [`Surfaces`]: a hop exchanges two slots, and a step needs no masks.

use super::{Observation, Propagator};
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, Mask, ONE, PARTS, Part, ZERO, part, part_mut, splat};
use crate::potential::Potential;
use crate::size::{Dynamic, Size};
use crate::surface::Hamiltonian;

/// A method that can hop among states that a field dresses.
pub trait HoppingMethod: Propagator {
    fn duplicate(&self) -> Box<dyn HoppingMethod>;
    fn electrons(&mut self) -> &mut dyn AnyActiveSurface;
    /// Expands the wavefunction in the states of a new field, and hops by the method's rule. The nuclei pay nothing.
    fn hop_for_free(&mut self, potential: &dyn Potential);
    /// After an observation of dressed states, puts the method's own series into the `bare` ones.
    fn observe_amplitudes(&self, _bare: &Surfaces<Dynamic>, _: &mut Observation) {}
}

/// An [`ActiveSurface`] of any size.
pub trait AnyActiveSurface {
    /// Of the active state.
    fn energy(&self) -> Lanes;
    /// Moves to the eigenstates of h plus `field`, and keeps to those. The amplitudes are still those of the old states.
    fn dress(&mut self, hamiltonian: &Hamiltonian, field: Option<&[f64]>);
    /// Multiplies each diabatic amplitude by its factor.
    fn turn(&mut self, factor: &dyn Fn(usize) -> Complex);
}

#[derive(Clone)]
pub struct ActiveSurface<S> {
    pub size: S,
    pub surfaces: Surfaces<S>,
    /// By slot of `surfaces`.
    pub amplitudes: Vec<Complex>,
    /// The amplitudes before the last [`Self::transfer`]. Between steps it is free for other use.
    pub before: Vec<Complex>,
    pub weights: Vec<Lanes>,
    /// What a field adds to h, and room for the sum. Both are empty without one.
    field: Vec<Lanes>,
    dressed: Vec<Lanes>,
}

/// The durations of the last step's kick and phase rotation that have not been applied yet.
#[derive(Default)]
pub struct Pending {
    pub kick: f64,
    pub phase: f64,
}

/// 1 for the slot of the active state.
pub fn occupation(slot: usize) -> Lanes {
    if slot == 0 { ONE } else { ZERO }
}

impl<S: Size> ActiveSurface<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian) -> Self {
        let amplitudes = vec![Complex::ZERO; size.get()];
        let (surfaces, weights) = (Surfaces::new(size), hamiltonian.new_weights());
        Self { size, surfaces, before: amplitudes.clone(), amplitudes, weights, field: Vec::new(), dressed: Vec::new() }
    }

    /// At fixed positions, kicks with the active state's force, and turns the phases relative to that state.
    #[inline(never)]
    pub fn interact(&mut self, potential: &mut dyn Potential, kick_time: f64, phase_time: f64) {
        self.weigh_with(potential.hamiltonian(), 0);
        potential.kick(&self.weights, splat(kick_time));
        for a in 1..self.size.get() {
            self.amplitudes[a] = self.amplitudes[a] * Complex::phase(self.gap(a) * -phase_time);
        }
    }

    /// Velocity Verlet, whose second half is left `pending` so that it can merge with the next step's first.
    /// The amplitudes are still those of the old states.
    #[inline(always)]
    pub fn step(&mut self, potential: &mut dyn Potential, dt: f64, pending: &mut Pending) {
        let half = 0.5 * dt;
        self.interact(potential, pending.kick + half, pending.phase + half);
        potential.drift(dt);
        self.follow(potential.hamiltonian());
        *pending = Pending { kick: half, phase: half };
    }

    #[inline(always)]
    fn follow(&mut self, hamiltonian: &Hamiltonian) {
        if self.field.is_empty() {
            return self.surfaces.follow(hamiltonian);
        }
        for ((sum, &own), &added) in self.dressed.iter_mut().zip(hamiltonian.values()).zip(&self.field) {
            *sum = own + added;
        }
        self.surfaces.follow_matrix(&self.dressed);
    }

    /// Sets `weights` to those of the element of h between the active state and another, or itself.
    #[inline(always)]
    pub fn weigh_with(&mut self, hamiltonian: &Hamiltonian, state: usize) {
        self.surfaces.weigh_pair(hamiltonian, 0, state, &mut self.weights);
    }

    #[inline(always)]
    pub fn gap(&self, state: usize) -> Lanes {
        self.surfaces.energy(state) - self.surfaces.energy(0)
    }

    /// Expands the wavefunction in the states that `surfaces` has just moved to.
    #[inline(always)]
    pub fn transfer(&mut self) {
        let n = self.size.get();
        std::mem::swap(&mut self.amplitudes, &mut self.before);
        let (overlap, after, before) = (self.surfaces.overlap(), &mut self.amplitudes[..n], &self.before[..n]);
        for k in 0..PARTS {
            for (a, after) in after.iter_mut().enumerate() {
                let row = &overlap[a * n..][..n];
                let term =
                    |b: usize| (part(&before[b].re, k) * part(&row[b], k), part(&before[b].im, k) * part(&row[b], k));
                let add = |(re, im): (Part, Part), (x, y)| (re + x, im + y);
                (*part_mut(&mut after.re, k), *part_mut(&mut after.im, k)) = (1..n).map(term).fold(term(0), add);
            }
        }
    }

    pub fn activate(&mut self, mask: Mask, state: usize) {
        self.surfaces.swap(mask, 0, state);
        let (old, new) = (self.amplitudes[0], self.amplitudes[state]);
        self.amplitudes[0] = Complex::select(mask, new, old);
        self.amplitudes[state] = Complex::select(mask, old, new);
    }

    /// Activates the slot that `slots` names in each lane.
    pub fn activate_each(&mut self, slots: Lanes) {
        for a in 1..self.size.get() {
            self.activate(slots.simd_eq(splat(a as f64)), a);
        }
    }

    /// Adds to the active state's population, and keeps its phase.
    pub fn add_to_active(&mut self, gain: Lanes) {
        let (amplitude, population) = (self.amplitudes[0], self.amplitudes[0].norm_sqr());
        let grown = amplitude * (ONE + gain / population).sqrt();
        self.amplitudes[0] = Complex::select(population.simd_gt(splat(1e-300)), grown, Complex::real(gain.sqrt()));
    }
}

impl<S: Size> AnyActiveSurface for ActiveSurface<S> {
    fn energy(&self) -> Lanes {
        self.surfaces.energy(0)
    }

    fn dress(&mut self, hamiltonian: &Hamiltonian, field: Option<&[f64]>) {
        self.field.clear();
        self.field.extend(field.unwrap_or_default().iter().map(|&element| splat(element)));
        self.dressed.resize(self.field.len(), ZERO);
        self.follow(hamiltonian);
    }

    fn turn(&mut self, factor: &dyn Fn(usize) -> Complex) {
        self.surfaces.to_diabatic(&self.amplitudes, &mut self.before);
        self.before.iter_mut().enumerate().for_each(|(state, z)| *z = *z * factor(state));
        for (state, amplitude) in self.amplitudes.iter_mut().enumerate() {
            *amplitude = self.surfaces.component(state, &self.before);
        }
    }
}
