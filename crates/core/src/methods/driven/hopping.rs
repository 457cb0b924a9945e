//! Fewest switches and MASH under laser pulses.

use super::dressed::Dressed;
use super::light::Light;
use super::response::Response;
use super::stepper::Stretch;
use crate::electronic::Surfaces;
use crate::lanes::{Mask, ZERO};
use crate::laser::{Coupling, Drive, Probe};
use crate::methods::active_surface::HoppingMethod;
use crate::methods::{Observation, Propagator};
use crate::potential::Potential;
use crate::size::Dynamic;

/// What a pump-probe signal needs besides the pumped trajectories.
struct Probing {
    probe: Probe,
    response: Response,
    unpumped: Dressed,
    unpumped_nuclei: Box<dyn Potential>,
}

pub struct DrivenHopping {
    run: Dressed,
    bare: Surfaces<Dynamic>,
    probing: Option<Probing>,
    start: f64,
    time: f64,
}

impl DrivenHopping {
    pub fn new(method: Box<dyn HoppingMethod>, potential: &dyn Potential, drive: &Drive) -> Self {
        assert!(drive.cycle.is_none() && drive.manifolds.is_none(), "hopping takes no phase cycle and no manifolds");
        let states = potential.hamiltonian().states();
        let run = Dressed::new(method, Light::new(&drive.laser, states));
        let probing = drive.probe.map(|probe| Probing {
            probe,
            response: Response::new(
                potential.duplicate(),
                Coupling::new(&drive.laser, states),
                run.method.own_series(),
            ),
            unpumped: run.duplicate(),
            unpumped_nuclei: potential.duplicate(),
        });
        Self { run, bare: Surfaces::new(Dynamic(states)), probing, start: drive.start, time: drive.start }
    }
}

impl Propagator for DrivenHopping {
    fn sample_length(&self) -> usize {
        self.run.method.sample_length()
    }

    fn own_series(&self) -> Vec<String> {
        self.run.method.own_series()
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        self.run.method.load(lane, sample);
    }

    /// The lanes share one clock, so all must be fresh.
    fn begin(&mut self, potential: &mut dyn Potential, _: Mask) {
        self.run.begin(potential);
        if let Some(Probing { unpumped, unpumped_nuclei, .. }) = &mut self.probing {
            *unpumped = self.run.duplicate();
            unpumped.light.pulses.clear();
            unpumped_nuclei.copy_nuclei(potential, !ZERO);
        }
        self.time = self.start;
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let stretch = Stretch { from: self.time, dt, steps };
        self.run.advance(potential, stretch);
        if let Some(Probing { unpumped, unpumped_nuclei, .. }) = &mut self.probing {
            unpumped.advance(unpumped_nuclei.as_mut(), stretch);
        }
        self.time += dt * steps as f64;
    }

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        self.run.observe(potential, &mut self.bare, observation);
        if let Some(Probing { probe, response, unpumped, unpumped_nuclei }) = &mut self.probing
            && (probe.at_start || self.time > self.start)
        {
            let lost = response.photons(unpumped, unpumped_nuclei.as_ref(), *probe, self.time)
                - response.photons(&self.run, potential, *probe, self.time);
            let last = observation.series.len() - 1;
            observation.series[last] = lost * probe.scale();
        }
    }

    fn take_fault(&mut self) -> Option<Vec<f64>> {
        let Probing { response, unpumped_nuclei, .. } = self.probing.as_mut()?;
        unpumped_nuclei.take_fault().or_else(|| response.potential.take_fault())
    }
}
