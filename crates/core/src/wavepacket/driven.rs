//! A wavepacket under laser pulses, and the phase cycling that needs copies of it.

use num_complex::Complex64;

use super::wavefunction::Wavefunction;
use super::{Failure, Wavepacket, WavepacketSpec};
use crate::laser::{Beams, Coupling, Probe, Pulse, Transition};

/// The pulses that act on one wavepacket, and its time.
#[derive(Clone)]
pub struct Excitation {
    coupling: Coupling,
    pulses: Vec<Pulse>,
    probe: Option<Pulse>,
    pub time: f64,
    /// Taken from the probe so far.
    photons: f64,
}

/// The mean of `a m + a* m^T`.
fn expectation(coupling: &Coupling, amplitude: Complex64, psi: &Wavefunction) -> f64 {
    let term = |&Transition { upper, lower, value }: &Transition| {
        value * psi.state(upper).iter().zip(psi.state(lower)).map(|(u, l)| u.conj() * l).sum::<Complex64>()
    };
    2.0 * (amplitude * coupling.transitions.iter().map(term).sum::<Complex64>()).re
}

/// Applies `exp(i (a m + a* m^T))`. It is one small matrix for all points, summed by Horner's scheme.
fn apply_coupling(coupling: &Coupling, area: Complex64, psi: &mut Wavefunction) {
    let points = psi.points();
    let n = psi.values.len() / points;
    let (pieces, orders) = coupling.series(area);
    let mut unitary: Vec<Complex64> = (0..n * n).map(|index| f64::from(index % (n + 1) == 0).into()).collect();
    for _ in 0..pieces {
        let start = unitary.clone();
        for order in (1..=orders).rev() {
            let inner = std::mem::replace(&mut unitary, start.clone());
            for &Transition { upper, lower, value } in &coupling.transitions {
                let factor = Complex64::I * (value / (f64::from(order) * f64::from(pieces)));
                for column in 0..n {
                    unitary[upper * n + column] += factor * area * inner[lower * n + column];
                    unitary[lower * n + column] += factor * area.conj() * inner[upper * n + column];
                }
            }
        }
    }
    let mut before = vec![Complex64::ZERO; n];
    for point in 0..points {
        before.iter_mut().enumerate().for_each(|(i, value)| *value = psi.values[i * points + point]);
        for (i, row) in unitary.chunks_exact(n).enumerate() {
            psi.values[i * points + point] = row.iter().zip(&before).map(|(u, value)| u * value).sum();
        }
    }
}

impl Wavepacket {
    /// Attaches the drive of the spec, if any, to a wavepacket that has not yet moved.
    pub(super) fn with_drive(mut self) -> Self {
        let Some(drive) = self.spec.drive.clone() else {
            return self;
        };
        let coupling = Coupling::new(&drive.laser, self.surfaces.states);
        let excitation =
            |pulses| Excitation { coupling: coupling.clone(), pulses, probe: None, time: drive.start, photons: 0.0 };
        self.other_runs = drive.other_runs().into_iter().map(|pulses| self.copy(excitation(pulses))).collect();
        self.excitation = Some(excitation(drive.laser.pulses.clone()));
        self
    }

    fn copy(&self, excitation: Excitation) -> Self {
        Self {
            spec: WavepacketSpec { drive: None, ..self.spec.clone() },
            psi: self.psi.copy(),
            surfaces: self.surfaces.clone(),
            fine_surfaces: None,
            absorber: None,
            excitation: Some(excitation),
            other_runs: Vec::new(),
            ..*self
        }
    }

    /// The potential's part of a step, with the laser's kick in its middle.
    pub(super) fn evolve(&mut self, dt: f64) {
        let Some(excitation) = &mut self.excitation else {
            return self.surfaces.evolve(&mut self.psi.values, dt);
        };
        let (field, probe) =
            Beams { pulses: &excitation.pulses, probe: excitation.probe.as_ref() }.fields(excitation.time + 0.5 * dt);
        excitation.time += dt;
        if field == Complex64::ZERO && probe == Complex64::ZERO {
            return self.surfaces.evolve(&mut self.psi.values, dt);
        }
        let counter = excitation.coupling.counter(probe) * (0.5 * dt);
        let count =
            |psi: &Wavefunction| excitation.probe.map_or(0.0, |_| expectation(&excitation.coupling, counter, psi));
        self.surfaces.evolve(&mut self.psi.values, 0.5 * dt);
        let before = count(&self.psi);
        apply_coupling(&excitation.coupling, excitation.coupling.amplitude(field) * dt, &mut self.psi);
        excitation.photons += before + count(&self.psi);
        self.surfaces.evolve(&mut self.psi.values, 0.5 * dt);
    }

    /// The photons that copies take from a probe, summed over its phases.
    fn absorption(&self, probe: Probe) -> Result<f64, Failure> {
        let excitation = self.excitation.as_ref().expect("a probe is part of a drive");
        let absorbed = |pulse| {
            let mut copy = self.copy(Excitation { probe: Some(pulse), ..excitation.clone() });
            copy.advance(probe.window, f64::INFINITY)?;
            Ok(copy.excitation.map_or(0.0, |excitation| excitation.photons))
        };
        probe.pulses(excitation.time).into_iter().map(absorbed).sum()
    }

    pub(super) fn response_names(&self) -> Vec<String> {
        match &self.spec.drive {
            Some(drive) if drive.cycle.is_some() => vec!["polarization.re".into(), "polarization.im".into()],
            Some(drive) if drive.probe.is_some() => vec!["signal".into()],
            _ => Vec::new(),
        }
    }

    /// The series that a drive adds: the polarisation, or the signal of a probe whose window opens now.
    pub fn respond(&self) -> Result<Vec<f64>, Failure> {
        let (Some(drive), Some(excitation)) = (&self.spec.drive, &self.excitation) else {
            return Ok(Vec::new());
        };
        if let Some(cycle) = &drive.cycle {
            let term = |(run, packet): (usize, &Self)| {
                cycle.weight(run, &excitation.pulses, excitation.time)
                    * expectation(&excitation.coupling, Complex64::ONE, &packet.psi)
            };
            let sum: Complex64 = std::iter::once(self).chain(&self.other_runs).enumerate().map(term).sum();
            return Ok(vec![sum.re, sum.im]);
        }
        let signal =
            |probe: Probe| Ok((self.other_runs[0].absorption(probe)? - self.absorption(probe)?) * probe.scale());
        drive.probe.into_iter().map(signal).collect()
    }
}
