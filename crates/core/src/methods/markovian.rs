//! Hops at the rates of a master equation, the limit of fast decoherence: Stolyarov, White and Mozyrsky 2020, Eqs. 47-50.

use serde::Deserialize;

use super::active_surface::occupation;
use super::switching::{Frustrated, Switching};
use super::{Observation, Propagator, StartBasis};
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, exp, load_complex, splat};
use crate::nuclei::Projection;
use crate::observe::{HOPS, names};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::tape::{self, Tape};
use crate::surface::{Hamiltonian, Program};

/// States that are closer than this are degenerate, and their coupling is rounding noise.
const SMALLEST_GAP: f64 = 1e-12;

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts", rename = "MarkovianOptions"))]
#[serde(deny_unknown_fields)]
pub struct Options {
    /// Eq. 50, of the coupling, the energy released, the recoil energy and the decoherence time.
    rate: tape::Spec,
    /// Where it leaves the value.
    slot: usize,
    packets: PacketSize,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(rename_all = "kebab-case")]
enum PacketSize {
    /// The same sigma along every coordinate.
    Width(f64),
    /// As kT. Each coordinate has `sigma^2 = 1 / 2 M kT`, with its own mass.
    Temperature(f64),
}

pub struct Markovian<S> {
    size: S,
    basis: StartBasis,
    options: Options,
    tape: Tape,
    slots: Vec<Lanes>,
    /// The active state sits in slot 0.
    surfaces: Surfaces<S>,
    start: Vec<Complex>,
    /// From the active state to that of each slot.
    rates: Vec<Lanes>,
    switching: Switching,
    weights: Vec<Lanes>,
}

impl<S: Size> Markovian<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis, options: &Options) -> Self {
        let (tape, slots) = Tape::new(&options.rate, 4);
        Self {
            size,
            basis: basis.clone(),
            options: options.clone(),
            tape,
            slots,
            surfaces: Surfaces::new(size),
            start: vec![Complex::ZERO; size.get()],
            rates: vec![ZERO; size.get()],
            switching: Switching::default(),
            weights: hamiltonian.new_weights(),
        }
    }

    /// Sets `weights` to those of the element of h between the active state and another, or itself. Gives their gap.
    #[inline(never)]
    fn weigh_with(&mut self, potential: &dyn Potential, slot: usize) -> Lanes {
        self.surfaces.weigh_pair(potential.hamiltonian(), 0, slot, &mut self.weights);
        self.surfaces.energy(slot) - self.surfaces.energy(0)
    }

    fn kick(&mut self, potential: &mut dyn Potential, time: f64) {
        self.weigh_with(potential, 0);
        potential.kick(&self.weights, splat(time));
    }

    /// For the jump along the coupling vector that conserves energy; 0 where there is none.
    #[inline(never)]
    fn rate_to(&mut self, potential: &mut dyn Potential, slot: usize) -> Lanes {
        let gap = self.weigh_with(potential, slot);
        let Projection { alpha, beta } = potential.project(&self.weights);
        let before = beta * beta / (alpha * 4.0);
        let open = alpha.simd_gt(splat(1e-200)) & before.simd_gt(gap) & gap.abs().simd_gt(splat(SMALLEST_GAP));
        if !any(open) {
            return ZERO;
        }
        // The root of `dp^2 / 2M`, in a form that loses no digits to a small gap.
        let recoil = gap.abs() / (before.sqrt() + (before - gap).sqrt());
        let time = match self.options.packets {
            PacketSize::Width(width) => (alpha / potential.lengths(&self.weights).push).sqrt() * (2.0 * width),
            PacketSize::Temperature(temperature) => splat(temperature.sqrt().recip()),
        } / recoil;
        for (slot, input) in self.slots.iter_mut().zip([beta / gap, -gap, recoil * recoil, time]) {
            *slot = open & input;
        }
        self.tape.run(&mut self.slots);
        open & self.slots[self.options.slot]
    }

    #[inline(never)]
    fn hop(&mut self, potential: &mut dyn Potential, due: Mask) {
        let drawn = self.switching.draw(due, self.size.get(), |slot| self.rates[slot]);
        for slot in 1..self.size.get() {
            let chosen = drawn.simd_eq(splat(slot as f64));
            if any(chosen) {
                let cost = self.weigh_with(potential, slot);
                let hopping = self.switching.attempt(potential, &self.weights, cost, chosen, Frustrated::Keep);
                self.surfaces.swap(hopping, 0, slot);
            }
        }
    }
}

impl<S: Size> Propagator for Markovian<S> {
    /// The real and imaginary part of each amplitude, and the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    fn own_series(&self) -> Vec<String> {
        names(&HOPS[..1])
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.start, lane, sample);
        self.switching.load(lane, sample[2 * self.size.get()]);
    }

    /// Draws the active state from the squared adiabatic amplitudes.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.start(potential.hamiltonian(), fresh);
        let share = |slot| self.surfaces.amplitude(slot, &self.basis, &self.start).norm_sqr();
        let drawn = self.switching.draw(fresh, self.size.get(), share);
        for slot in 1..self.size.get() {
            self.surfaces.swap(drawn.simd_eq(splat(slot as f64)), 0, slot);
        }
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        for _ in 0..steps {
            self.kick(potential, 0.5 * dt);
            potential.drift(dt);
            self.surfaces.follow(potential.hamiltonian());
            self.kick(potential, 0.5 * dt);
            let mut total = ZERO;
            for slot in 1..self.size.get() {
                self.rates[slot] = self.rate_to(potential, slot);
                total += self.rates[slot];
            }
            let due = self.switching.lose(ONE - exp(&(total * -dt)), ONE);
            if any(due) {
                self.hop(potential, due);
            }
        }
    }

    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let state = self.surfaces.vector(0);
        observation.set_density(|i, j| Complex::real(state[i] * state[j]));
        self.surfaces.sort_into(observation.adiabatic(), occupation);
        (observation.extra()[0], observation.hops) = (self.switching.hops, self.switching.hops);
        observation.electronic_energy = self.surfaces.energy(0);
        observation.norm = ONE;
    }
}
