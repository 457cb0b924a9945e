//! Chooses the packets of each field for the coming exchange, and fits their amplitudes.

use num_complex::Complex64;

use super::curves::{Curves, NODES, hermite};
use super::integrals::{Bras, Column, Operator, Pair, add_column, bras_of, column, spread};
use super::packet::Packet;
use super::regression::Regression;
use super::terms::{self, PARTNERS};
use super::{COHERENCE, Failure, Packets};
use crate::lanes::{Complex, ONE, WIDTH, get, set};

/// No packet is divided into parts narrower than this share of the start's width.
const NARROWEST: f64 = 1e-4;
/// The most width, as a share of the length in which the states or their gap change.
const WIDEST: f64 = 2.0 / 3.0;
/// The share of the most width that the parts of a divided packet have.
pub const DIVIDED: f64 = 0.7;
/// For each field, at each step.
const CANDIDATES: usize = 60;
/// Added to the Gram matrix as a share of its diagonal, which keeps packets from cancelling each other.
const RIDGE: f64 = 1e-5;

/// A field's packets and its candidates, which have no amplitude yet.
pub struct TrialSet {
    pub packets: Vec<Packet>,
    pub curves: Vec<Curves>,
    pub bras: Vec<Bras>,
    /// How many come before the candidates.
    held: usize,
}

/// What one packet brings to the packets of another field.
pub struct Inflow {
    pub from: [usize; 2],
    pub column: Column,
    /// The integral of what it brings.
    pub total: Complex64,
}

impl Packets {
    /// A packet's width over the most that the curves allow.
    pub(super) fn excess_width(&self, packet: &Packet, field: usize, curves: &Curves) -> f64 {
        // The outer nodes hold little of the packet, so they count for less.
        let roughness = curves.roughness * (ONE * 4.0 / (NODES * NODES)).min(ONE);
        let roughest = roughness.as_array().iter().fold(0.0, |most: f64, &value| most.max(value));
        // Within the horizon, the cubic term must not bend the ridge by more than its height.
        let [.., cubic] = hermite::<4>(curves.surface(field));
        let height = packet.height.max(1.0 / self.spec.coherence_length);
        let bend = 3.0 * cubic.abs() * self.spec.horizon / (packet.width * height);
        (packet.width * roughest / WIDEST).max(bend.sqrt())
    }

    /// For how long a source at this packet adds up, before the gap turns its phase or the nuclei leave.
    fn buildup_time(&self, curves: &Curves) -> f64 {
        1.0 / hermite::<1>(curves.gap)[0].hypot(1.0 / self.spec.horizon)
    }

    /// Divides the packets that have grown too wide, and sorts all by position so that distant blocks can be skipped.
    pub(super) fn narrow(&mut self, field: usize) -> Result<(), Failure> {
        let mut waiting = std::mem::take(&mut self.fields[field]);
        // The refit will merge most of the parts, but must first hold them all.
        let room = 2 * self.spec.max_packets + 1000;
        while let Some(packet) = waiting.pop() {
            let curves = self.potential.across(&packet)?;
            let excess = self.excess_width(&packet, field, &curves);
            if excess <= 1.0 {
                self.fields[field].push(packet);
            } else if packet.width < NARROWEST * self.spec.width || waiting.len() + self.fields[field].len() > room {
                return Err(Failure::TooRough { position: packet.position });
            } else {
                let least = 1e-4 * self.threshold.sqrt();
                waiting.extend(packet.divide(DIVIDED / excess.min(4.0)).filter(|part| part.norm() > least));
            }
        }
        self.fields[field].sort_by(|a, b| a.position.total_cmp(&b.position));
        Ok(())
    }

    pub(super) fn trial_set(&mut self, field: usize) -> Result<TrialSet, Failure> {
        let mut parents: Vec<_> =
            self.fields[field].iter().map(|packet| (*packet, packet.norm().sqrt() / 2.0)).collect();
        for packet in PARTNERS[field].iter().flat_map(|&partner| &self.fields[partner]) {
            let curves = self.potential.across(packet)?;
            let pace = curves.gap / (2.0 * packet.height) + packet.momentum.abs() / self.spec.mass;
            let [rate] = hermite(curves.coupling.abs() * pace);
            parents.push((*packet, (packet.norm() * rate * self.buildup_time(&curves)).sqrt()));
        }
        let mut candidates = self.candidates.draw(&parents, CANDIDATES, field == COHERENCE);
        for packet in &mut candidates {
            // A candidate may stray to where the potential is not finite, and the nuclei never go.
            let curves = self.potential.across(packet);
            packet.width /= curves.map_or(1.0, |curves| (self.excess_width(packet, field, &curves) / 0.8).max(1.0));
        }
        candidates.retain(|packet| self.potential.across(packet).is_ok());
        candidates.sort_by(|a, b| a.position.total_cmp(&b.position));
        let packets = [self.fields[field].as_slice(), &candidates].concat();
        let curves = packets.iter().map(|packet| self.potential.across(packet)).collect::<Result<_, _>>()?;
        Ok(TrialSet { bras: bras_of(&packets), packets, curves, held: self.fields[field].len() })
    }

    /// Adds the term of second order in hbar, if the spec keeps it.
    fn to_order(&self, operator: Operator, packet: &Packet, fields: [usize; 2], curves: &Curves) -> Operator {
        let curved =
            self.spec.second_order.filter(|&kept| kept).and_then(|_| terms::second_order(packet, fields, curves));
        Operator { curved, ..operator }
    }

    fn inflow(&self, trials: &[TrialSet; 3], from: [usize; 2], to: usize, step: f64) -> Inflow {
        let (packet, curves) = (&trials[from[0]].packets[from[1]], &trials[from[0]].curves[from[1]]);
        let operator = terms::exchange(packet, [from[0], to], curves, self.spec.mass, step);
        let operator = self.to_order(operator, packet, [from[0], to], curves);
        Inflow {
            from,
            column: column(&trials[to].bras, packet, &operator, &self.product),
            total: operator.integral(packet),
        }
    }

    /// A row of the Gram matrix, with the penalty on fringes. Adds the overlaps with what this packet becomes to `kept`.
    #[inline(never)]
    fn gram_row(
        &self,
        trial: &TrialSet,
        index: usize,
        change: Option<&Operator>,
        penalty: f64,
        kept: &mut [Complex],
    ) -> Vec<Complex> {
        let ket = &trial.packets[index];
        let mut row = vec![Complex::ZERO; index / WIDTH + 1];
        let blocks = if change.is_some() { trial.bras.len() } else { row.len() };
        for (block, bras) in trial.bras[..blocks].iter().enumerate() {
            for blur in &self.product {
                let Some(pair) = Pair::new(bras, ket, blur) else { continue };
                if let Some(entry) = row.get_mut(block) {
                    *entry += (pair.overlap + pair.fringes(ket) * (ONE * penalty)).conj();
                }
                if let Some(change) = change {
                    kept[block] += pair.element(change, ket) * spread(ket.amplitude);
                }
            }
        }
        let diagonal = &mut row[index / WIDTH].re;
        set(diagonal, index % WIDTH, get(diagonal, index % WIDTH) * (1.0 + RIDGE));
        row
    }

    /// Fits two targets: the field after the terms that transport left out, and what exchange is about to bring.
    fn select(&mut self, field: usize, trials: &[TrialSet; 3], inflows: &[Inflow], step: f64) -> Regression {
        let trial = &trials[field];
        let [mut kept, mut coming] = [(); 2].map(|()| vec![Complex::ZERO; trial.bras.len()]);
        let penalty = step / self.spec.horizon / self.spec.coherence_length.powi(6);
        let rows = (0..trial.packets.len()).map(|index| {
            let change = (index < trial.held).then(|| {
                let (packet, curves) = (&trial.packets[index], &trial.curves[index]);
                self.to_order(terms::remainder(packet, field, curves), packet, [field; 2], curves).euler_step(step)
            });
            self.gram_row(trial, index, change.as_ref(), penalty, &mut kept)
        });
        let rows = rows.collect();
        for Inflow { from: [partner, index], column, .. } in inflows {
            let source = &trials[*partner];
            let factor = source.packets[*index].amplitude * self.buildup_time(&source.curves[*index]);
            add_column(&mut coming, column, factor);
        }
        let mut fit = Regression::new(rows, [kept, coming], field != COHERENCE);
        (0..trial.held).for_each(|index| fit.sweep(index));
        let mut count = trial.held;
        while let Some((index, _)) = fit.marginal(false).filter(|&(_, gain)| gain > self.threshold) {
            fit.sweep(index);
            count += 1;
        }
        let mut lost = 0.0;
        while let Some((index, gain)) = fit.marginal(true) {
            let is_wanted = gain >= self.threshold / 2.0;
            if is_wanted && count <= self.spec.max_packets {
                break;
            }
            self.health.crowded |= is_wanted;
            lost += fit.gain_for(0, index);
            fit.sweep(index);
            count -= 1;
        }
        self.health.most_packets = self.health.most_packets.max(count);
        self.health.fit_residual = self.health.fit_residual.max((lost / self.squared_norm).sqrt());
        fit
    }

    /// The fit of each field, and its inflows from the chosen packets of its partners.
    pub(super) fn refit(&mut self, trials: &[TrialSet; 3], step: f64) -> ([Regression; 3], [Vec<Inflow>; 3]) {
        let sources = |field: usize| {
            PARTNERS[field]
                .iter()
                .flat_map(|&partner| (0..trials[partner].packets.len()).map(move |index| [partner, index]))
        };
        let is_held = |&[partner, index]: &[usize; 2]| index < trials[partner].held;
        let mut inflows: [Vec<_>; 3] = std::array::from_fn(|to| {
            sources(to).filter(is_held).map(|from| self.inflow(trials, from, to, step)).collect()
        });
        let fits: [_; 3] = std::array::from_fn(|field| self.select(field, trials, &inflows[field], step));
        let is_chosen = |&[partner, index]: &[usize; 2]| fits[partner].chosen[index];
        for (to, inflows) in inflows.iter_mut().enumerate() {
            inflows.retain(|inflow| is_chosen(&inflow.from));
            let added = sources(to).filter(|from| is_chosen(from) && !is_held(from));
            inflows.extend(added.map(|from| self.inflow(trials, from, to, step)));
        }
        (fits, inflows)
    }
}
