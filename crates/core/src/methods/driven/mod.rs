//! Trajectories under laser pulses: here Ehrenfest's method and the mapping methods (Martinez 2018, chapters 3 and 4),
//! and surface hopping in [`hopping`].
//!
//! Phase cycling needs several runs from each sample. They move side by side, so that their signal is formed for each
//! sample and most of their noise cancels.

mod dipole;
mod dressed;
mod hopping;
mod levels;
mod light;
mod response;
mod stepper;

use super::active_surface::HoppingMethod;
use super::mean_field::MeanFieldMethod;
use super::{MethodSpec, Observation, Propagator, StartBasis, ehrenfest, fssh, mapping, mash, sqc};
use crate::lanes::{Complex, Lanes, Mask, ZERO, norm, splat};
use crate::laser::{Beams, Coupling, Cycle, Drive, Probe, Pulse};
use crate::potential::{Potential, PotentialSpec};
use crate::size::with_size;
use crate::surface::Hamiltonian;
use dipole::{Dipole, in_lanes};
use hopping::DrivenHopping;
use levels::Levels;
use stepper::{Stepper, Stretch};

pub fn build(spec: &PotentialSpec, method: &MethodSpec, basis: &StartBasis, drive: &Drive) -> Box<dyn Propagator> {
    let potential = spec.build();
    let hamiltonian = potential.hamiltonian();
    let hopping: Box<dyn HoppingMethod> = with_size!(hamiltonian.states(), |size| match method {
        MethodSpec::Fssh(options) => Box::new(fssh::AdiabaticFssh::new(size, hamiltonian, basis, options.clone())),
        MethodSpec::Mash {} => Box::new(mash::Mash::new(size, hamiltonian, basis)),
        _ => return Box::new(Driven::new(spec, method, basis, drive.clone())),
    });
    Box::new(DrivenHopping::new(hopping, potential.as_ref(), drive))
}

/// A further trajectory from the same sample.
struct Run {
    potential: Box<dyn Potential>,
    amplitudes: Vec<Complex>,
    pulses: Vec<Pulse>,
}

impl Run {
    fn copy_nuclei(&mut self, potential: &dyn Potential, amplitudes: &[Complex]) {
        self.potential.copy_nuclei(potential, !ZERO);
        self.amplitudes.clear();
        self.amplitudes.extend_from_slice(amplitudes);
    }

    fn advance(&mut self, stepper: &mut Stepper, probe: Option<&Pulse>, stretch: Stretch) -> Lanes {
        let beams = Beams { pulses: &self.pulses, probe };
        stepper.on(&mut self.amplitudes, |stepper| stepper.advance(self.potential.as_mut(), beams, stretch))
    }
}

struct Driven {
    drive: Drive,
    stepper: Stepper,
    other_runs: Vec<Run>,
    /// The copy that a probe acts on.
    probed: Run,
    time: f64,
    /// The change of energy over the stretches in which a pulse was on. It counts as no drift.
    work: Lanes,
}

impl Driven {
    fn new(spec: &PotentialSpec, method: &MethodSpec, basis: &StartBasis, drive: Drive) -> Self {
        let mut potential = spec.build();
        let is_linear = spec.is_linear();
        if is_linear {
            potential.evaluate();
        }
        let hamiltonian = potential.hamiltonian();
        let states = hamiltonian.states();
        let method: Box<dyn MeanFieldMethod> = with_size!(states, |size| match method {
            MethodSpec::Ehrenfest {} => Box::new(ehrenfest::Ehrenfest::new(size, hamiltonian, basis)),
            MethodSpec::Mapping(options) => mapping::build(size, hamiltonian, basis, *options),
            MethodSpec::Sqc {} => Box::new(sqc::Sqc::new(size, hamiltonian, basis)),
            _ => panic!("this method takes no field"),
        });
        let stepper = Stepper {
            method,
            dipole: Dipole::new(Coupling::new(&drive.laser, states), states),
            levels: is_linear.then(|| Levels::new(potential.as_ref())).flatten(),
        };
        let run = |pulses| Run { potential: potential.duplicate(), amplitudes: Vec::new(), pulses };
        let other_runs = drive.other_runs().into_iter().map(run).collect();
        Self { stepper, other_runs, probed: run(Vec::new()), time: drive.start, work: ZERO, drive }
    }

    fn energy(&mut self, potential: &dyn Potential) -> Lanes {
        potential.kinetic_energy()
            + potential.scalar_energy()
            + self.stepper.method.mean_field().energy(potential.hamiltonian())
    }

    fn polarization(&mut self, cycle: &Cycle) -> Complex {
        let weight = |run| in_lanes(cycle.weight(run, &self.drive.laser.pulses, self.time));
        let mut sum = weight(0) * self.stepper.polarization();
        for (index, run) in self.other_runs.iter_mut().enumerate() {
            sum += weight(index + 1) * self.stepper.on(&mut run.amplitudes, Stepper::polarization);
        }
        sum
    }

    /// Probes copies of the pumped and the unpumped trajectory, which themselves go on to the next delay.
    fn signal(&mut self, potential: &dyn Potential, probe: Probe) -> Lanes {
        let stretch = Stretch { from: self.time, dt: probe.window / probe.steps as f64, steps: probe.steps };
        let (unpumped, probed) = (&self.other_runs[0], &mut self.probed);
        let mut lost = ZERO;
        for pulse in &probe.pulses(self.time) {
            probed.copy_nuclei(unpumped.potential.as_ref(), &unpumped.amplitudes);
            probed.pulses.clear();
            lost += probed.advance(&mut self.stepper, Some(pulse), stretch);
            probed.copy_nuclei(potential, self.stepper.method.mean_field().amplitudes());
            probed.pulses.clone_from(&self.drive.laser.pulses);
            lost -= probed.advance(&mut self.stepper, Some(pulse), stretch);
        }
        lost * probe.scale()
    }
}

/// The population of each manifold and the energy, with no eigenvectors and no matrix over the levels.
fn observe_manifolds(
    method: &mut dyn MeanFieldMethod,
    h: &Hamiltonian,
    sizes: &[usize],
    observation: &mut Observation,
) {
    let (n, weight, is_weighted) = (h.states(), method.weight(), method.is_weighted());
    let offset = weight.re * splat(method.offset());
    observation.electronic_energy = method.mean_field().energy(h);
    let z = method.mean_field().amplitudes();
    let y = &z[z.len() - n..];
    let (mut first, mut trace, mut squares) = (0, ZERO, ZERO);
    for (population, &size) in observation.series.iter_mut().zip(sizes) {
        *population = (first..first + size).fold(ZERO, |sum, i| sum + (weight * z[i]).overlap(y[i]) - offset);
        trace += *population;
        squares += *population * *population;
        first += size;
    }
    observation.norm = norm(z) * (n as f64 / z.len() as f64);
    if is_weighted {
        let row = |i: usize| weight * h.add_couplings(i, z, z[i] * h.values()[i * (n + 1)]);
        let energy = (0..n).fold(ZERO, |sum, i| sum + row(i).overlap(y[i])) - offset * h.trace();
        (observation.trace, observation.weighted_energy, observation.extra()[0]) = (trace, Some(energy), squares);
    }
}

impl Propagator for Driven {
    fn sample_length(&self) -> usize {
        self.stepper.method.sample_length()
    }

    fn own_series(&self) -> Vec<String> {
        self.stepper.method.own_series()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        self.stepper.method.load(lane, sample);
    }

    /// The lanes share one clock, so all must be fresh.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.stepper.method.begin(potential, fresh);
        for run in &mut self.other_runs {
            run.copy_nuclei(potential, self.stepper.method.mean_field().amplitudes());
        }
        (self.time, self.work) = (self.drive.start, ZERO);
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let (stretch, end) = (Stretch { from: self.time, dt, steps }, self.time + dt * steps as f64);
        let pulse_is_on = self.drive.laser.pulses.iter().any(|pulse| pulse.is_on_between(self.time, end));
        let before = pulse_is_on.then(|| self.energy(potential));
        self.stepper.advance(potential, Beams { pulses: &self.drive.laser.pulses, probe: None }, stretch);
        if let Some(before) = before {
            let after = self.energy(potential);
            self.work += after - before;
        }
        for run in &mut self.other_runs {
            run.advance(&mut self.stepper, None, stretch);
        }
        self.time = end;
    }

    fn restart(&mut self, potential: &mut dyn Potential, observation: &mut Observation) {
        self.stepper.method.restart(potential, observation);
        self.work = ZERO;
    }

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        match &self.drive.manifolds {
            Some(sizes) => observe_manifolds(self.stepper.method.as_mut(), potential.hamiltonian(), sizes, observation),
            None => self.stepper.method.observe(potential, observation),
        }
        if !self.stepper.method.is_weighted() {
            observation.weighted_energy = Some(observation.electronic_energy);
        }
        observation.electronic_energy -= self.work;
        let last = observation.series.len() - 1;
        if let Some(cycle) = self.drive.cycle.clone() {
            Complex { re: observation.series[last - 1], im: observation.series[last] } = self.polarization(&cycle);
        } else if let Some(probe) = self.drive.probe.filter(|probe| probe.at_start || self.time > self.drive.start) {
            observation.series[last] = self.signal(potential, probe);
        }
    }

    fn take_fault(&mut self) -> Option<Vec<f64>> {
        self.other_runs.iter_mut().chain([&mut self.probed]).find_map(|run| run.potential.take_fault())
    }
}
