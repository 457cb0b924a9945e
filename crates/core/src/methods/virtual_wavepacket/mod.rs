//! Surface hopping with a virtual wavepacket (Stolyarov, White and Mozyrsky 2020), between one pair of states at a time.

mod memory;
mod midpoint;
mod packet;
mod virtual_packet;

use std::f64::consts::FRAC_PI_4;

use serde::Deserialize;

use super::active_surface::occupation;
use super::switching::{Frustrated, Switching};
use super::{Observation, Propagator, StartBasis};
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, load_complex, norm, polynomial, set, splat};
use crate::observe::{HOPS, names, per_state};
use crate::potential::Potential;
use crate::size::Size;
use memory::Memory;
use midpoint::Midpoint;
use packet::Packet;
use virtual_packet::VirtualPacket;

/// From this Massey parameter on, the coupling to a state outside the pair counts as missed.
const STRONG: f64 = 0.1;

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts", rename = "VirtualWavepacketOptions"))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Options {
    massey_threshold: f64,
    terms: usize,
    phase: Phase,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(rename_all = "kebab-case")]
enum Phase {
    /// Eq. 49 of the active state, integrated, in both terms of Eq. 40.
    Active,
    /// Eq. 42, with a phase for each term.
    Printed,
}

pub struct VirtualWavepacket<S> {
    basis: StartBasis,
    threshold: f64,
    real: Packet<S>,
    virtual_packet: VirtualPacket<S>,
    /// For the printed phase only.
    midpoint: Option<Midpoint<S>>,
    memory: Memory,
    switching: Switching,
    loaded: Vec<Complex>,
    /// `1 / 2 sigma`.
    sharpness: Lanes,
    /// At the end of the last step: Eq. 63, the rate of the phase, and the second term of Eq. 42.
    separation: Lanes,
    frequency: Lanes,
    shift: Lanes,
    /// The whole angle that the states have turned by, and the part of it that the truncated series or the pair missed.
    turned: Lanes,
    missed: Lanes,
}

/// To rounding. The small angles of most steps need only a few terms.
#[inline(always)]
fn arcsine(sin: Lanes) -> Lanes {
    let small = sin * polynomial(sin * sin, &[1.0, 1.0 / 6.0, 3.0 / 40.0, 5.0 / 112.0, 35.0 / 1152.0]);
    let large = sin.abs().simd_gt(splat(0.03));
    if any(large) { large.select(sin.asin(), small) } else { small }
}

impl<S: Size> VirtualWavepacket<S> {
    pub fn new(size: S, potential: &dyn Potential, basis: &StartBasis, options: Options) -> Self {
        let printed = options.phase == Phase::Printed;
        Self {
            basis: basis.clone(),
            threshold: options.massey_threshold,
            real: Packet::new(size, potential.hamiltonian()),
            virtual_packet: VirtualPacket::new(size, potential),
            midpoint: printed.then(|| Midpoint::new(size, potential)),
            memory: Memory::new(options.terms, printed),
            switching: Switching::default(),
            loaded: vec![Complex::ZERO; size.get()],
            sharpness: ZERO,
            separation: ZERO,
            frequency: ZERO,
            shift: ZERO,
            turned: ZERO,
            missed: ZERO,
        }
    }

    /// The rate of the phase, and the shift that the printed form adds to one term and takes from the other.
    #[inline(always)]
    fn measure_phase(&mut self, potential: &mut dyn Potential) -> (Lanes, Lanes) {
        match &mut self.midpoint {
            Some(midpoint) => midpoint.measure(potential, &self.real, &self.virtual_packet),
            None => (self.real.gap() + self.real.recoil_energy(potential), ZERO),
        }
    }

    fn create(&mut self, potential: &mut dyn Potential, mask: Mask) {
        self.virtual_packet.create(potential, &mut self.real, mask);
        (self.separation, self.shift) = (!mask & self.separation, !mask & self.shift);
        self.frequency = mask.select(self.measure_phase(potential).0, self.frequency);
    }

    /// Moves the populations over the step that the packets just took. Gives the lanes that now try to hop.
    #[inline(always)]
    fn transfer(&mut self, potential: &mut dyn Potential, dt: f64) -> Mask {
        let angle = arcsine(self.virtual_packet.alive & self.real.turn(1));
        let separation = self.virtual_packet.distance(potential) * self.sharpness;
        let (frequency, shift) = self.measure_phase(potential);
        let (before, half_shift) = (self.memory.population(), (shift - self.shift) * 0.5);
        self.memory.phase += self.frequency * (0.5 * dt);
        self.memory.split += half_shift;
        let norm = self.memory.couple(angle, (self.separation + separation) * 0.5);
        (self.memory.phase, self.memory.split) = (frequency * (0.5 * dt), half_shift);
        (self.separation, self.frequency, self.shift) = (separation, frequency, shift);
        self.turned += angle.abs();
        self.missed += angle.abs() * (ONE - norm);
        // Eq. 59. The printed phase can drive a population below zero, and any further loss then forces an attempt.
        self.switching.lose((before - self.memory.population()).fast_max(ZERO), before.fast_max(ZERO))
    }

    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, due: Mask) {
        self.switching.draw(due, 1, |_| ONE);
        let (cost, direction) = (self.real.gap(), self.real.direction(potential));
        let hopping = self.switching.attempt(potential, direction, cost, due, Frustrated::Keep);
        if any(hopping) {
            self.real.surfaces.swap(hopping, 0, 1);
            self.memory.exchange(hopping);
            self.virtual_packet.follow_hops(&self.real);
            self.frequency = hopping.select(self.measure_phase(potential).0, self.frequency);
        }
    }

    /// Pairs the active state with the most strongly coupled one, if that passes both the threshold and `massey`, the
    /// present pair's parameter. Gives the lanes whose pair changed.
    #[inline(always)]
    fn choose_pair(&mut self, mut massey: Lanes, dt: f64) -> Mask {
        let mut changed = ZERO;
        for slot in 2..self.real.size.get() {
            let rival = self.real.massey(slot, dt);
            let stronger = rival.simd_gt(massey) & rival.simd_ge(splat(self.threshold));
            if any(stronger) {
                self.real.pair_with(stronger, slot);
                self.memory.start(stronger, Complex::real(ONE), Complex::ZERO);
                (massey, changed) = (massey.fast_max(rival), changed | stronger);
            }
            let ignored = self.real.massey(slot, dt).simd_gt(splat(STRONG)) & self.real.turn(slot).abs();
            (self.turned, self.missed) = (self.turned + ignored, self.missed + ignored);
        }
        changed
    }

    /// Steps 2 to 5 of the paper's algorithm. Conserves the real packet's energy across hops.
    fn step(&mut self, potential: &mut dyn Potential, dt: f64) {
        self.real.kick(potential, 0.5 * dt);
        potential.drift(dt);
        self.real.follow(potential.hamiltonian());
        self.real.kick(potential, 0.5 * dt);
        let mut massey = self.real.massey(1, dt);
        if any(self.virtual_packet.alive) {
            massey = massey.fast_max(self.virtual_packet.advance(dt));
            self.virtual_packet.follow_hops(&self.real);
        }
        let changed = self.choose_pair(massey, dt);
        let coupled = changed | massey.simd_ge(splat(self.threshold));
        let entering = changed | (coupled & !self.virtual_packet.alive);
        if any(entering) {
            self.create(potential, entering);
        } else if !any(self.virtual_packet.alive) {
            return;
        }
        let due = self.transfer(potential, dt);
        if any(due) {
            self.attempt_hops(potential, due);
        }
        let leaving = self.virtual_packet.alive & !coupled;
        if any(leaving) {
            self.virtual_packet.delete(potential, &self.real, leaving);
            self.memory.start(leaving, Complex::real(ONE), Complex::ZERO);
        }
    }
}

impl<S: Size> Propagator for VirtualWavepacket<S> {
    /// The real and imaginary part of each amplitude, the generator's key, and the width.
    fn sample_length(&self) -> usize {
        2 * self.loaded.len() + 2
    }

    fn own_series(&self) -> Vec<String> {
        per_state("amplitude.adiabatic", self.loaded.len())
            .chain(names(&["virtualPackets"]))
            .chain(names(&HOPS))
            .collect()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.loaded, lane, sample);
        let rest = &sample[2 * self.loaded.len()..];
        self.switching.load(lane, rest[0]);
        set(&mut self.sharpness, lane, (0.5 / rest[1]).min(f64::MAX));
    }

    /// A start on several surfaces draws the active one, and keeps its coherence with the heaviest of the others.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        let surfaces = &mut self.real.surfaces;
        surfaces.start(potential.hamiltonian(), fresh);
        let n = self.loaded.len();
        let mut start: Vec<Complex> = (0..n).map(|slot| surfaces.amplitude(slot, &self.basis, &self.loaded)).collect();
        let drawn = self.switching.draw(fresh, n, |slot| start[slot].norm_sqr());
        let mut swap = |start: &mut [Complex], mask: Mask, a: usize, b: usize| {
            surfaces.swap(mask, a, b);
            (start[a], start[b]) =
                (Complex::select(mask, start[b], start[a]), Complex::select(mask, start[a], start[b]));
        };
        for slot in 1..n {
            swap(&mut start, drawn.simd_eq(splat(slot as f64)), 0, slot);
        }
        for slot in 2..n {
            let heavier = fresh & start[slot].norm_sqr().simd_gt(start[1].norm_sqr());
            swap(&mut start, heavier, 1, slot);
        }
        let scale = ONE / norm(&start[..2]).sqrt();
        let (active, other) = (start[0] * scale, start[1] * scale);
        self.memory.start(fresh, active, other);
        (self.turned, self.missed) = (!fresh & self.turned, !fresh & self.missed);
        self.virtual_packet.delete(potential, &self.real, fresh);
        self.create(potential, fresh & other.norm_sqr().simd_gt(ZERO));
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        for _ in 0..steps {
            self.step(potential, dt);
        }
    }

    /// The adiabatic density matrix has the active state on its diagonal, and the memory's coherence off it.
    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let (coherence, population) = (self.memory.coherence(self.separation), self.memory.population());
        let surfaces = &self.real.surfaces;
        let (a, b) = (surfaces.vector(0), surfaces.vector(1));
        observation.set_density(|i, j| {
            Complex::real(a[i] * a[j]) + coherence * (b[i] * a[j]) + coherence.conj() * (a[i] * b[j])
        });
        surfaces.sort_into(observation.adiabatic(), occupation);
        let pair = [population, ONE - population];
        surfaces.sort_into(observation.extra(), |slot| pair.get(slot).copied().unwrap_or(ZERO));
        let Switching { hops, frustrated_hops, .. } = self.switching;
        observation.extra()[self.loaded.len()..].copy_from_slice(&[
            self.virtual_packet.alive & ONE,
            hops,
            frustrated_hops,
        ]);
        (observation.hops, observation.frustrated_hops) = (hops, frustrated_hops);
        observation.electronic_energy = surfaces.energy(0);
        // The norm of a packet in the series, averaged over the coupling. The floor keeps a slight one from counting.
        observation.norm = ONE - self.missed / self.turned.fast_max(splat(FRAC_PI_4));
    }

    fn take_fault(&mut self) -> Option<Vec<f64>> {
        self.virtual_packet.nuclei.take_fault().or_else(|| self.midpoint.as_mut()?.nuclei.take_fault())
    }
}
