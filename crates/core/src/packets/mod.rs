//! The adiabatic quantum-classical Liouville equation for two states and one coordinate, with each density and the
//! coherence as a sum of Gaussian phase-space packets (after Horenko, Salzmann, Schmidt and Schütte 2002).

mod candidates;
mod collocation;
mod curves;
mod exchange;
mod hopping;
mod integrals;
mod observables;
mod observe;
mod packet;
mod refit;
mod regression;
mod seeding;
mod terms;

use std::f64::consts::PI;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::electronic::Basis;
use crate::expectation::Projector;
use crate::failure::Failure;
use crate::lanes::{get, splat};
use crate::observe::ObservableSpec;
use crate::potential::PotentialSpec;
use crate::random::Generator;
use candidates::Candidates;
use curves::{CurveSource, hermite};
use hopping::HoppingSpec;
use integrals::Blur;
use packet::Packet;

/// Fields 0 and 1 are the densities of the lower and the upper state.
const COHERENCE: usize = 2;
/// Populations are integrals over P, so an error that survives a blur along P counts this many times more.
const BLUR_WEIGHT: f64 = 100.0;
/// The blur's standard deviation, times the coherence length.
const BLUR: f64 = 8.0;
/// The angle by which the states may turn over the width of a slice of a diabatic start.
const SLICE_ANGLE: f64 = 0.03;

/// The start is an upright Gaussian in phase space.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "packets.ts", optional_fields))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct PacketsSpec {
    potential: PotentialSpec,
    mass: f64,
    position: f64,
    momentum: f64,
    /// The standard deviation of the position.
    width: f64,
    /// The standard deviation of the momentum.
    height: f64,
    /// A normalised ket in `basis`, as real and imaginary parts. States past its end start empty.
    amplitudes: Vec<[f64; 2]>,
    basis: Basis,
    /// A packet must bring this share of the start's norm to the fit.
    tolerance: f64,
    /// In each density, and in the coherence.
    max_packets: usize,
    /// Coherence between positions that are further apart is damped.
    coherence_length: f64,
    /// The shortest time in which the nuclei see the surfaces change.
    horizon: f64,
    /// Packets that move outward past it leave.
    boundary: Option<f64>,
    #[serde(default)]
    #[cfg_attr(test, ts(as = "Option<Vec<ObservableSpec>>", optional))]
    observables: Vec<ObservableSpec<Projector>>,
    /// Adds the series `energy.diagonal`.
    diagonal_energy: Option<bool>,
    /// Keeps the term of second order in hbar, which the quantum-classical equation omits. Not with `hopping`.
    second_order: Option<bool>,
    /// The paper's scheme, in place of a refit at every step.
    hopping: Option<HoppingSpec>,
}

/// The worst of all steps so far.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "packets.ts"))]
#[serde(rename_all = "camelCase")]
pub struct PacketsHealth {
    /// In one field.
    most_packets: usize,
    /// Whether `maxPackets` has cost a packet that the tolerance asked for.
    crowded: bool,
    /// The norm of what one refit dropped from a field, over that of the start.
    fit_residual: f64,
    /// How far one step took the integral of a density from its population.
    trace_error: f64,
}

pub struct Packets {
    spec: PacketsSpec,
    potential: CurveSource,
    fields: [Vec<Packet>; 3],
    /// They follow the exact rate of exchange, and the densities are held to them.
    populations: [f64; 2],
    /// What the refits have added, and is not yet removed.
    surplus_energy: f64,
    /// By side and state.
    departed: [[f64; 2]; 2],
    candidates: Candidates,
    generator: Generator,
    product: [Blur; 2],
    /// Of the start, under `product`.
    squared_norm: f64,
    /// The fall in the squared residual that a packet must bring.
    threshold: f64,
    health: PacketsHealth,
}

impl Packets {
    pub fn new(spec: PacketsSpec) -> Result<Self, Failure> {
        let blurred = Blur { weight: BLUR_WEIGHT, variance: (BLUR / spec.coherence_length).powi(2) };
        let plain_norm = 1.0 / (4.0 * PI * spec.width * spec.height);
        let mut packets = Self {
            potential: CurveSource::new(&spec.potential),
            fields: Default::default(),
            populations: [0.0; 2],
            surplus_energy: 0.0,
            departed: [[0.0; 2]; 2],
            candidates: Candidates::default(),
            generator: Generator::new(spec.hopping.map_or(0.0, |hopping| hopping.key)),
            squared_norm: plain_norm
                * (1.0 + blurred.weight / (1.0 + blurred.variance / (2.0 * spec.height.powi(2))).sqrt()),
            threshold: plain_norm * spec.tolerance.powi(2),
            product: [Blur { weight: 1.0, variance: 0.0 }, blurred],
            health: PacketsHealth::default(),
            spec,
        };
        packets.start()?;
        if let Some(hopping) = packets.spec.hopping {
            packets.decompose(hopping)?;
        }
        Ok(packets)
    }

    fn whole_start(&self) -> Packet {
        let PacketsSpec { position, momentum, width, height, .. } = self.spec;
        Packet { amplitude: 1.0.into(), position, momentum, width, tilt: 0.0, height, wave: [0.0; 2] }
    }

    fn start(&mut self) -> Result<(), Failure> {
        let whole @ Packet { position, width, .. } = self.whole_start();
        let [c0, c1] =
            [0, 1].map(|i| self.spec.amplitudes.get(i).map_or(Complex64::ZERO, |&[re, im]| Complex64::new(re, im)));
        let (populations, coherence) = ([c0.norm_sqr(), c1.norm_sqr()], c0 * c1.conj());
        if matches!(self.spec.basis, Basis::Adiabatic) {
            // The fields' states are (-sin, cos) and (cos, sin) of half the angle. In the spec's, the largest component
            // is positive, or the first of two that tie.
            let centre = self.potential.at(splat(position))?;
            let (cos, sin) = (get(&centre.cos, 0), get(&centre.sin, 0));
            let sign = if cos.abs() > 1e-9 { cos.signum() } else { -sin.signum() };
            let parts = [populations[0].into(), populations[1].into(), coherence * sign];
            for (packets, amplitude) in self.fields.iter_mut().zip(parts) {
                packets.extend((amplitude != Complex64::ZERO).then_some(Packet { amplitude, ..whole }));
            }
            self.populations = populations;
            return Ok(());
        }
        // A diabatic state's adiabatic parts vary with position, so it is cut into slices over which they hardly do.
        let curves = self.potential.across(&whole)?;
        let [turning] = hermite(curves.coupling * curves.coupling);
        let share = (SLICE_ANGLE / (width * turning.sqrt())).max(0.02);
        let slices = if share < 1.0 { whole.divide(share.min(refit::DIVIDED)).collect() } else { vec![whole] };
        // Half of the diabatic Bloch vector.
        let (x, y, z) = (coherence.re, -coherence.im, 0.5 * (populations[0] - populations[1]));
        for slice in slices {
            let curves = self.potential.across(&slice)?;
            let ([along], [across]) =
                (hermite(curves.cos * z + curves.sin * x), hermite(curves.cos * x - curves.sin * z));
            let parts = [(0.5 - along).into(), (0.5 + along).into(), Complex64::new(across, y)];
            for (field, part) in parts.into_iter().enumerate() {
                self.fields[field].push(Packet { amplitude: slice.amplitude * part, ..slice });
            }
        }
        self.populations = [0, 1].map(|field| self.fields[field].iter().map(|packet| packet.amplitude.re).sum());
        Ok(())
    }

    /// One step of Strang's splitting, with the refit and the exchange in the middle.
    pub fn step(&mut self, step: f64) -> Result<(), Failure> {
        self.drift(step / 2.0);
        if self.spec.hopping.is_some() {
            self.kick(step / 2.0)?;
            self.hop(step)?;
        } else {
            (0..3).try_for_each(|field| self.narrow(field))?;
            self.kick(step / 2.0)?;
            let trials = [self.trial_set(0)?, self.trial_set(1)?, self.trial_set(COHERENCE)?];
            let (fits, inflows) = self.refit(&trials, step);
            self.exchange(&trials, &fits, &inflows, step)?;
        }
        self.kick(step / 2.0)?;
        self.drift(step / 2.0);
        self.depart();
        Ok(())
    }

    pub fn health(&self) -> &PacketsHealth {
        &self.health
    }

    fn drift(&mut self, duration: f64) {
        self.fields.iter_mut().flatten().for_each(|packet| packet.drift(duration / self.spec.mass));
    }

    fn kick(&mut self, duration: f64) -> Result<(), Failure> {
        for (field, packets) in self.fields.iter_mut().enumerate() {
            for packet in packets {
                let curves = self.potential.across(packet)?;
                terms::kick(packet, field, &curves, duration);
                // The paper's packets have one phase throughout (Eq. 4.29).
                if self.spec.hopping.is_some() {
                    packet.wave = [0.0; 2];
                }
            }
        }
        Ok(())
    }

    /// Counts and removes the packets that move outward past the boundary.
    fn depart(&mut self) {
        let Some(boundary) = self.spec.boundary else { return };
        let has_left =
            |packet: &mut Packet| packet.position.abs() > boundary && packet.position * packet.momentum > 0.0;
        for (field, packets) in self.fields.iter_mut().enumerate() {
            for packet in packets.extract_if(.., has_left).filter(|_| field != COHERENCE) {
                self.departed[usize::from(packet.position > 0.0)][field] += packet.amplitude.re;
                self.populations[field] -= packet.amplitude.re;
            }
        }
    }
}
