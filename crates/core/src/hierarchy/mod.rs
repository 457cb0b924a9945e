//! The hierarchical equations of motion, for a few states in baths whose correlation functions are sums of
//! exponentials. The hierarchy grows as the run needs it.

mod auxiliaries;
mod bath;
mod field;
mod lanes;
mod stencil;
mod stepper;

use num_complex::Complex64;
use serde::Deserialize;
use wide::f64x2;

use crate::laser::{Beams, Drive, Probe, Pulse};
use crate::surface::Element;
use auxiliaries::{Auxiliaries, Criterion};
use bath::{ContinuousBath, terms_of};
use field::Field;
use lanes::{Form, dephased, difference, element, packed};
use stencil::{Stencil, symmetric};
use stepper::Stepper;

/// What a step costs for each matrix element besides its stencils, in multiplications for each of its four slopes.
const OVERHEAD: usize = 3;
/// A hierarchy that grew by less than one part in `SETTLED` is left as it is for `PAUSE` steps.
const SETTLED: usize = 30;
const PAUSE: usize = 2;

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "hierarchy.ts", optional_fields))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct HierarchySpec {
    states: usize,
    /// In the frame of the carrier.
    hamiltonian: Vec<Element>,
    /// Bounds the differences of the Hamiltonian's eigenvalues, with the baths' mean forces.
    spread: f64,
    baths: Vec<ContinuousBath>,
    drive: Option<Drive>,
    /// The frame turns by this frequency for each photon that a state holds.
    carrier: f64,
    /// The density matrix of each run, row by row, as real and imaginary parts. A drive adds its other runs.
    densities: Vec<Vec<[f64; 2]>>,
    duration: f64,
    max_step: f64,
    /// The most that a step may be, times the highest frequency of the equations.
    max_phase: f64,
    /// The weight from which an auxiliary matrix is kept.
    threshold: f64,
    /// Complex numbers, in the auxiliary matrices of all runs together.
    max_elements: usize,
    /// Of multiplications, in the run and any one window of a probe.
    max_work: f64,
}

#[derive(Clone)]
struct Equations {
    /// The Hamiltonian and the white noise.
    system: Stencil,
    field: Option<Field>,
    /// The baths with a mean force, and the commutator with the operator of each.
    displaced: Vec<(ContinuousBath, Stencil)>,
    start: f64,
    auxiliaries: Auxiliaries,
}

impl Equations {
    fn add_slopes(&self, beams: Beams, elapsed: f64, values: &[f64x2], slopes: &mut [f64x2]) {
        self.system.add_batches(1.0, values, slopes);
        for (bath, stencil) in &self.displaced {
            stencil.add_batches(bath.mean_force(elapsed), values, slopes);
        }
        if let Some(field) = &self.field {
            let time = self.start + elapsed;
            field.add_slopes(beams.fields(time).0, time, values, slopes);
        }
        self.auxiliaries.add_flows(values, slopes);
    }
}

/// Runs share their auxiliaries and steps, so that the errors cancel in their differences.
#[derive(Clone)]
struct Run {
    values: Vec<f64x2>,
    pulses: Vec<Pulse>,
    probe: Option<Pulse>,
    /// Taken from the probe.
    photons: f64,
    /// Of its photons in the signal. The phases of one probed run have the same.
    weight: f64,
}

impl Run {
    fn new(values: Vec<f64x2>, pulses: Vec<Pulse>) -> Self {
        Self { values, pulses, probe: None, photons: 0.0, weight: 1.0 }
    }
}

#[derive(Clone)]
pub struct Hierarchy {
    spec: HierarchySpec,
    equations: Equations,
    stepper: Stepper,
    runs: Vec<Run>,
    /// Bounds the frequencies and rates of the system alone.
    system_rate: f64,
    elapsed: f64,
    /// The time at which the runs will end.
    end: f64,
    /// Steps until the hierarchy may grow again.
    pause: usize,
    /// Multiplications so far.
    work: f64,
    pub shortest_step: f64,
}

impl Hierarchy {
    pub fn new(spec: HierarchySpec) -> Self {
        let states = spec.states;
        let mut system = Stencil::commutator(states, &spec.hamiltonian);
        let mut noise = Stencil::commutator(states, &[]);
        let (mut terms, mut couplings, mut displaced) = (Vec::new(), Vec::new(), Vec::new());
        for (index, bath @ ContinuousBath { operator, exponentials, white, .. }) in spec.baths.iter().enumerate() {
            let commutator = Stencil::commutator(states, operator);
            system = system.plus_square(&commutator, *white);
            noise = noise.plus_square(&commutator, *white);
            for exponential in exponentials {
                terms.extend(terms_of(index, exponential, terms.len()));
            }
            if bath.displacement != 0.0 {
                displaced.push((bath.clone(), commutator.clone()));
            }
            couplings.push([commutator, Stencil::product(states, &symmetric(operator, Complex64::ONE))]);
        }
        let drive = spec.drive.as_ref();
        let pulses = drive.map(|drive| drive.laser.pulses.clone()).unwrap_or_default();
        let mut runs: Vec<_> = spec.densities.iter().map(|own| Run::new(packed(own), pulses.clone())).collect();
        for pulses in drive.map(Drive::other_runs).unwrap_or_default() {
            runs.push(Run::new(runs[0].values.clone(), pulses));
        }
        Self {
            equations: Equations {
                system,
                field: drive.map(|drive| Field::new(&drive.laser, states, spec.carrier)),
                displaced,
                start: drive.map_or(0.0, |drive| drive.start),
                auxiliaries: Auxiliaries::new(states * states, terms, couplings),
            },
            stepper: Stepper::default(),
            runs,
            system_rate: spec.spread + noise.norm,
            elapsed: 0.0,
            end: spec.duration,
            pause: 0,
            work: 0.0,
            shortest_step: spec.max_step,
            spec,
        }
    }

    /// The system's matrix in one run, row by row, with the real and imaginary part of each element.
    pub fn density(&self, run: usize) -> Vec<f64> {
        let states = self.spec.states;
        let elements = (0..states * states).map(|at| element(&self.runs[run].values, states, at / states, at % states));
        elements.flat_map(|value| [value.re, value.im]).collect()
    }

    pub fn auxiliaries(&self) -> usize {
        self.equations.auxiliaries.kept.len()
    }

    /// Replaces the runs by the `X` and `Y` of `rho A = X + iY`, where `rho` is the first run. `operator` is complex and
    /// row by row, and has a norm of at most 1.
    pub fn multiply(&mut self, operator: &[f64]) {
        let states = self.spec.states;
        let part = |factor: Complex64| {
            let elements = operator.as_chunks().0.iter().enumerate();
            let adjoint = elements.map(|(at, &[re, im])| (at % states, at / states, factor * Complex64::new(re, -im)));
            let mut values = vec![f64x2::ZERO; self.runs[0].values.len()];
            Stencil::product(states, &adjoint.collect()).add_batches(0.5, &self.runs[0].values, &mut values);
            Run::new(values, Vec::new())
        };
        self.runs = vec![part(Complex64::ONE), part(Complex64::I)];
        self.pause = 0;
    }

    /// The values of the drive's series now, unless a probe passes the limits.
    pub fn respond(&mut self) -> Option<Vec<f64>> {
        let (Some(drive), Some(field)) = (&self.spec.drive, &self.equations.field) else {
            return Some(Vec::new());
        };
        let time = self.equations.start + self.elapsed;
        if let Some(cycle) = &drive.cycle {
            let term = |(index, run): (usize, &Run)| {
                cycle.weight(index, &drive.laser.pulses, time) * field.expectation(Complex64::ONE, time, &run.values)
            };
            let sum: Complex64 = self.runs.iter().enumerate().map(term).sum();
            return Some(vec![sum.re, sum.im]);
        }
        drive.probe.map_or(Some(Vec::new()), |probe| Some(vec![self.signal(probe, time)?]))
    }

    fn signal(&mut self, probe: Probe, time: f64) -> Option<f64> {
        let (pumped, unpumped) = (&self.runs[0], &self.runs[1]);
        // After the pump both obey the same linear equations, so only their difference is probed.
        let starts = if pumped.pulses.iter().any(|pulse| pulse.is_on_between(time, time + probe.window)) {
            vec![Run { weight: -1.0, ..pumped.clone() }, unpumped.clone()]
        } else {
            vec![Run::new(difference(&unpumped.values, &pumped.values, 1.0), Vec::new())]
        };
        let (phases, mut runs) = (probe.pulses(time), Vec::new());
        let excitations = self.spec.drive.as_ref().and_then(|drive| drive.laser.excitations.as_ref());
        for run in starts {
            match excitations.filter(|_| run.pulses.is_empty()) {
                // The mean over the phase of a lone rotating wave only removes the optical coherences that it meets.
                Some(photons) => {
                    let values = dephased(&run.values, photons);
                    runs.push(Run { values, probe: Some(phases[0]), weight: phases.len() as f64, ..run });
                }
                None => runs.extend(phases.map(|pulse| Run { probe: Some(pulse), ..run.clone() })),
            }
        }
        let mut branch = Self { runs, end: self.elapsed + probe.window, pause: 0, ..self.clone() };
        if !branch.advance(probe.window) {
            return None;
        }
        self.shortest_step = branch.shortest_step;
        Some(branch.runs.iter().map(|run| run.weight * run.photons).sum::<f64>() * probe.scale())
    }

    /// False as soon as it is clear that the whole run would pass its limits, or if it has diverged.
    pub fn advance(&mut self, span: f64) -> bool {
        let (end, size) = (self.elapsed + span, self.spec.states.pow(2));
        while end - self.elapsed > 1e-9 * span {
            if !self.grow() {
                return false;
            }
            let left = end - self.elapsed;
            let step = left / (left / self.longest_step() * (1.0 - 1e-9)).ceil();
            let (equations, elapsed) = (&self.equations, self.elapsed);
            let Equations { system, auxiliaries, field, start, .. } = equations;
            // A batch does two multiplications in the time of a link's one.
            let pass = auxiliaries.cost + auxiliaries.stored_pairs() * (system.cost() / 2 + OVERHEAD * size);
            let cost = 4.0 * pass as f64 * self.runs.len() as f64;
            if self.work + cost * (self.end - elapsed) / step > self.spec.max_work {
                return false;
            }
            self.stepper.prepare(step, auxiliaries);
            for Run { values, pulses, probe, photons, .. } in &mut self.runs {
                let beams = Beams { pulses, probe: probe.as_ref() };
                // The trapezoid rule is far better than its order for a smooth pulse.
                let absorbed = |time: f64, values: &[f64x2]| match (field, beams.probe) {
                    (Some(field), Some(probe)) => {
                        0.5 * step * field.expectation(field.coupling.counter(probe.field(time)), time, values)
                    }
                    _ => 0.0,
                };
                values.resize(auxiliaries.stored_pairs() * size, f64x2::ZERO);
                *photons += absorbed(start + elapsed, values);
                self.stepper.advance(values, &|since, at, out| equations.add_slopes(beams, elapsed + since, at, out));
                *photons += absorbed(start + elapsed + step, values);
            }
            self.elapsed += step;
            self.work += cost;
            self.shortest_step = self.shortest_step.min(step);
        }
        // A density matrix has a squared norm of at most 1, and the difference of two of at most 2.
        self.runs.iter().all(|run| Form::First.squared_norm(&run.values[..size]) < 3.0)
    }

    fn longest_step(&self) -> f64 {
        self.spec.max_step.min(self.spec.max_phase / (self.system_rate + self.equations.auxiliaries.radius))
    }

    /// False if the auxiliaries become too many.
    fn grow(&mut self) -> bool {
        if self.pause > 0 {
            self.pause -= 1;
            return true;
        }
        let HierarchySpec { states, duration, threshold, max_elements, .. } = self.spec;
        let (known, max_pairs) = (self.auxiliaries(), max_elements / (states * states * self.runs.len()));
        let criterion = Criterion { threshold, duration, step: self.longest_step(), max_pairs };
        let set = &mut self.equations.auxiliaries;
        let drive = self.spec.drive.as_ref();
        let fits = match drive.and_then(|drive| drive.probe).filter(|_| self.runs[0].probe.is_some()) {
            // What a probe adds is weak and counts in full. It is the part that changes sign with the probe.
            Some(probe) => self.runs.chunk_by(|a, b| a.weight == b.weight).all(|phases| {
                let (own, gain) = (&phases[0].values, probe.scale().sqrt());
                let response = match drive.and_then(|drive| drive.laser.excitations.as_ref()) {
                    Some(photons) if phases.len() == 1 => difference(own, &dephased(own, photons), 2.0 * gain),
                    _ => difference(own, &phases[phases.len() / 2].values, gain),
                };
                set.grow(own, &criterion) && set.grow(&response, &criterion)
            }),
            None => self.runs.iter().all(|run| set.grow(&run.values, &criterion)),
        };
        if self.auxiliaries() - known < known / SETTLED {
            self.pause = PAUSE;
        }
        fits
    }
}
