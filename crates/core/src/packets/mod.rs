//! The adiabatic quantum-classical Liouville equation for two states and one coordinate, with each density and the
//! coherence as a sum of Gaussian phase-space packets (after Horenko, Salzmann, Schmidt and Schütte 2002).

mod candidates;
mod curves;
mod exchange;
mod integrals;
mod observe;
mod packet;
mod refit;
mod regression;
mod terms;

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use crate::electronic::Basis;
use crate::potential::PotentialSpec;
use candidates::Candidates;
use curves::{Landscape, hermite};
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

/// `ts/engine/packets.ts` describes each field.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PacketsSpec {
    potential: PotentialSpec,
    mass: f64,
    position: f64,
    momentum: f64,
    width: f64,
    height: f64,
    state: usize,
    basis: Basis,
    tolerance: f64,
    max_packets: usize,
    coherence_length: f64,
    horizon: f64,
    boundary: Option<f64>,
}

#[derive(Debug)]
pub enum Failure {
    /// The potential is not finite at this position.
    Fault(f64),
    /// No packets are narrow enough for the curves at this position.
    TooRough(f64),
    Diverged,
}

/// The worst of all steps so far.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Health {
    /// In one field.
    most_packets: usize,
    /// Whether `max_packets` has cost a packet that the tolerance asked for.
    crowded: bool,
    /// The norm of what one refit dropped from a field, over that of the start.
    fit_residual: f64,
    /// How far one step took the integral of a density from its population.
    trace_error: f64,
}

pub struct Packets {
    spec: PacketsSpec,
    landscape: Landscape,
    fields: [Vec<Packet>; 3],
    /// They follow the exact rate of exchange, and the densities are held to them.
    populations: [f64; 2],
    /// What the refits have added, and not yet given back.
    surplus_energy: f64,
    /// By side and state.
    departed: [[f64; 2]; 2],
    candidates: Candidates,
    product: [Blur; 2],
    /// Of the start, under `product`.
    squared_norm: f64,
    /// The fall in the squared residual that a packet must bring.
    threshold: f64,
    health: Health,
}

impl Packets {
    pub fn new(spec: PacketsSpec) -> Result<Self, Failure> {
        let blurred = Blur { weight: BLUR_WEIGHT, variance: (BLUR / spec.coherence_length).powi(2) };
        let plain_norm = 1.0 / (4.0 * PI * spec.width * spec.height);
        let mut packets = Self {
            landscape: Landscape::new(&spec.potential),
            fields: Default::default(),
            populations: [0.0; 2],
            surplus_energy: 0.0,
            departed: [[0.0; 2]; 2],
            candidates: Candidates::default(),
            squared_norm: plain_norm
                * (1.0 + blurred.weight / (1.0 + blurred.variance / (2.0 * spec.height.powi(2))).sqrt()),
            threshold: plain_norm * spec.tolerance.powi(2),
            product: [Blur { weight: 1.0, variance: 0.0 }, blurred],
            health: Health::default(),
            spec,
        };
        packets.start()?;
        Ok(packets)
    }

    fn start(&mut self) -> Result<(), Failure> {
        let PacketsSpec { position, momentum, width, height, state, .. } = self.spec;
        let whole = Packet { amplitude: 1.0.into(), position, momentum, width, tilt: 0.0, height, wave: [0.0; 2] };
        if matches!(self.spec.basis, Basis::Adiabatic) {
            self.fields[state].push(whole);
            self.populations[state] = 1.0;
            return Ok(());
        }
        // A diabatic state's adiabatic parts vary with position, so it is cut into slices over which they hardly do.
        let curves = self.landscape.across(&whole)?;
        let [turning] = hermite(curves.coupling * curves.coupling);
        let share = (SLICE_ANGLE / (width * turning.sqrt())).max(0.02);
        let slices = if share < 1.0 { whole.divide(share.min(refit::DIVIDED)).collect() } else { vec![whole] };
        let sign = [0.5, -0.5][state];
        for slice in slices {
            let curves = self.landscape.across(&slice)?;
            let ([cos], [sin]) = (hermite(curves.cos * sign), hermite(curves.sin * sign));
            for (field, part) in [0.5 - cos, 0.5 + cos, -sin].into_iter().enumerate() {
                self.fields[field].push(Packet { amplitude: slice.amplitude * part, ..slice });
            }
        }
        self.populations = [0, 1].map(|field| self.fields[field].iter().map(|packet| packet.amplitude.re).sum());
        Ok(())
    }

    /// One step of Strang's splitting, with the refit and the exchange in the middle.
    pub fn step(&mut self, step: f64) -> Result<(), Failure> {
        self.drift(step / 2.0);
        (0..3).try_for_each(|field| self.narrow(field))?;
        self.kick(step / 2.0)?;
        let offers = [self.offer(0)?, self.offer(1)?, self.offer(COHERENCE)?];
        let (fits, feeds) = self.refit(&offers, step);
        self.exchange(&offers, &fits, &feeds, step)?;
        self.kick(step / 2.0)?;
        self.drift(step / 2.0);
        self.depart();
        Ok(())
    }

    pub fn health(&self) -> &Health {
        &self.health
    }

    fn drift(&mut self, duration: f64) {
        self.fields.iter_mut().flatten().for_each(|packet| packet.drift(duration / self.spec.mass));
    }

    fn kick(&mut self, duration: f64) -> Result<(), Failure> {
        for (field, packets) in self.fields.iter_mut().enumerate() {
            for packet in packets {
                let curves = self.landscape.across(packet)?;
                terms::kick(packet, field, &curves, duration);
            }
        }
        Ok(())
    }

    /// Books and removes the packets that move outward past the boundary.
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
