//! Laser pulses, how they couple the states, and the experiments made of them.

use std::f64::consts::{LN_2, PI, TAU};

use num_complex::Complex64;
use serde::Deserialize;

use crate::surface::Element;

/// So many durations from its centre, a pulse has fallen to 3e-8 of its peak and counts as off.
const PULSE_REACH: f64 = 2.5;
crate::export_constants!("laser-constants.ts": PULSE_REACH);
/// The Taylor series of a kick by the field stops when a bound on its terms falls to this.
const TRUNCATION: f64 = 1e-12;
/// Averaging over four phases of a probe leaves what is of zeroth and fourth order in its phase.
const PROBE_PHASES: usize = 4;

/// `E = strength exp(-4 ln2 (t - center)^2 / duration^2) exp(i phase - i frequency (t - center))`.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "laser.ts"))]
#[serde(deny_unknown_fields)]
pub struct Pulse {
    pub frequency: f64,
    duration: f64,
    pub strength: f64,
    center: f64,
    phase: f64,
}

impl Pulse {
    pub fn is_on_between(&self, from: f64, to: f64) -> bool {
        from < self.center + PULSE_REACH * self.duration && to > self.center - PULSE_REACH * self.duration
    }

    /// The part `E` of the real field `E + E*` that a molecule absorbs.
    pub fn field(&self, time: f64) -> Complex64 {
        if !self.is_on_between(time, time) {
            return Complex64::ZERO;
        }
        Complex64::from_polar(self.envelope(time), self.phase(time))
    }

    pub fn acts_at(&self, time: f64) -> bool {
        self.strength != 0.0 && self.is_on_between(time, time)
    }

    pub fn envelope(&self, time: f64) -> f64 {
        self.strength * (-4.0 * LN_2 * ((time - self.center) / self.duration).powi(2)).exp()
    }

    pub fn phase(&self, time: f64) -> f64 {
        self.phase - self.frequency * (time - self.center)
    }

    fn turned(&self, angle: f64) -> Self {
        Self { phase: self.phase + angle, ..*self }
    }
}

/// Adds `-(E + E*) dipole` to the diabatic matrix, where `E` is the sum over the pulses.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "laser.ts", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Laser {
    dipole: Vec<Element>,
    /// Makes the rotating wave approximation: the photons that each state holds. The potential joins only states with
    /// the same number and the dipole only neighbours, so `E` raises, `E*` lowers, and subtracting any frequency times
    /// this number from the diagonal gives a rotating frame. Results are in the laboratory's frame.
    pub excitations: Option<Vec<i32>>,
    pub pulses: Vec<Pulse>,
}

/// An element of the raising operator `m`. The dipole is `m + m^T`.
#[derive(Clone, Copy)]
pub struct Transition {
    pub upper: usize,
    pub lower: usize,
    pub value: f64,
}

/// A field adds `-(a m + a* m^T)` to the Hamiltonian, where `a` is its [`Self::amplitude`].
#[derive(Clone)]
pub struct Coupling {
    pub transitions: Vec<Transition>,
    rotating_wave: bool,
    /// On the dipole's eigenvalues, by Gershgorin's circles.
    bound: f64,
}

impl Coupling {
    pub fn new(laser: &Laser, states: usize) -> Self {
        let transition = |&Element { row, column, value }: &Element| {
            let rises = laser.excitations.as_ref().is_none_or(|quanta| quanta[column] > quanta[row]);
            let (upper, lower) = if rises { (column, row) } else { (row, column) };
            Transition { upper, lower, value: if row == column { 0.5 * value } else { value } }
        };
        let transitions: Vec<_> = laser.dipole.iter().map(transition).collect();
        let mut radii = vec![0.0; states];
        for &Transition { upper, lower, value } in &transitions {
            radii[upper] += value.abs();
            radii[lower] += value.abs();
        }
        Self { transitions, rotating_wave: laser.excitations.is_some(), bound: radii.into_iter().fold(0.0, f64::max) }
    }

    pub fn amplitude(&self, field: Complex64) -> Complex64 {
        if self.rotating_wave { field } else { (2.0 * field.re).into() }
    }

    /// The amplitude of the operator that counts the photons taken from a field in unit time: `2 Im E* <m^T>`.
    pub fn counter(&self, field: Complex64) -> Complex64 {
        self.amplitude(Complex64::I * field)
    }

    /// Into how many pieces to cut `exp(i (a m + a* m^T))`, and how many orders the Taylor series of each needs.
    pub fn series(&self, area: Complex64) -> (u32, u32) {
        let whole = area.norm_sqr().sqrt() * self.bound;
        let pieces = whole.ceil().max(1.0);
        let angle = whole / pieces;
        let (mut orders, mut next) = (1, angle * angle / 2.0);
        while next > TRUNCATION {
            orders += 1;
            next *= angle / f64::from(orders + 1);
        }
        (pieces as u32, orders)
    }
}

/// Picks the polarisation in one phase-matching direction out of runs with every combination of the pulses' phases.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "laser.ts"))]
#[serde(deny_unknown_fields)]
pub struct Cycle {
    /// The wave vector is `sum direction[i] k[i]`.
    direction: Vec<i32>,
    /// Of each pulse.
    phases: usize,
}

impl Cycle {
    fn runs(&self) -> usize {
        self.phases.pow(self.direction.len() as u32)
    }

    /// What one run adds to the phase of each pulse. Run 0 adds nothing.
    fn turns(&self, run: usize) -> impl Iterator<Item = f64> {
        let digit = move |pulse: usize| run / self.phases.pow(pulse as u32) % self.phases;
        (0..self.direction.len()).map(move |pulse| TAU * digit(pulse) as f64 / self.phases as f64)
    }

    /// The factor of one run's dipole in the envelope of the polarisation.
    pub fn weight(&self, run: usize, pulses: &[Pulse], time: f64) -> Complex64 {
        let angle = |((pulse, turn), &photons): ((&Pulse, f64), &i32)| {
            f64::from(photons) * (pulse.frequency * (time - pulse.center) - turn)
        };
        let angles = pulses.iter().zip(self.turns(run)).zip(&self.direction).map(angle);
        Complex64::from_polar(1.0 / self.runs() as f64, angles.sum())
    }
}

/// Each output opens a `window` of so many `steps`, with `pulse` in its middle.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "laser.ts"))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Probe {
    pulse: Pulse,
    pub window: f64,
    pub steps: usize,
    /// Whether a window opens before the first step.
    pub at_start: bool,
}

impl Probe {
    /// The pulse in each of its phases, for a window that opens at `time`.
    pub fn pulses(&self, time: f64) -> [Pulse; PROBE_PHASES] {
        let pulse = Pulse { center: time + 0.5 * self.window, ..self.pulse };
        std::array::from_fn(|phase| pulse.turned(TAU * phase as f64 / PROBE_PHASES as f64))
    }

    /// Turns photons, summed over the phases, into a share of what a resonant transition of unit dipole absorbs.
    pub fn scale(&self) -> f64 {
        4.0 * LN_2 / (PI * (self.pulse.strength * self.pulse.duration).powi(2) * PROBE_PHASES as f64)
    }
}

/// The laser pulses of one run, and what is measured with them. It has a `cycle`, a `probe` or neither.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "laser.ts", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Drive {
    pub laser: Laser,
    /// The time at which the run begins.
    pub start: f64,
    /// The sizes of consecutive groups of states, which the series then treat as states. Only populations and the
    /// energy are filled.
    pub manifolds: Option<Vec<usize>>,
    /// Adds the polarisation.
    pub cycle: Option<Cycle>,
    /// Adds the pump-probe signal, with `laser` as the pump.
    pub probe: Option<Probe>,
}

impl Drive {
    pub fn series(&self) -> &'static [&'static str] {
        match (&self.cycle, &self.probe) {
            (Some(_), _) => &["polarization.re", "polarization.im"],
            (None, Some(_)) => &["signal"],
            (None, None) => &[],
        }
    }

    /// The pulses of each run besides the main one: the rest of a cycle, or one run without the pump.
    pub fn other_runs(&self) -> Vec<Vec<Pulse>> {
        let Some(cycle) = &self.cycle else {
            return self.probe.iter().map(|_| Vec::new()).collect();
        };
        let pulses = |run| self.laser.pulses.iter().zip(cycle.turns(run)).map(|(pulse, turn)| pulse.turned(turn));
        (1..cycle.runs()).map(|run| pulses(run).collect()).collect()
    }
}

/// The pulses that act on one run. The photons taken from `probe` are counted.
#[derive(Clone, Copy)]
pub struct Beams<'a> {
    pub pulses: &'a [Pulse],
    pub probe: Option<&'a Pulse>,
}

impl Beams<'_> {
    /// The whole field, and the probe's part of it.
    pub fn fields(&self, time: f64) -> (Complex64, Complex64) {
        let probe = self.probe.map_or(Complex64::ZERO, |pulse| pulse.field(time));
        (self.pulses.iter().fold(probe, |sum, pulse| sum + pulse.field(time)), probe)
    }
}
