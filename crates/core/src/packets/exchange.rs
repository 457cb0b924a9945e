//! The exchange between densities and coherence: Galerkin's equations for the amplitudes of frozen packets.

use num_complex::Complex64;

use super::integrals::{Column, add_column, entry};
use super::packet::Packet;
use super::refit::{Feed, Offer};
use super::regression::Regression;
use super::terms;
use super::{COHERENCE, Failure, Packets};
use crate::lanes::{Complex, WIDTH};

const MOST_TERMS: usize = 30;

type Amplitudes = Vec<Complex64>;

/// The inverse Gram matrix of a field's chosen packets.
struct Inverse(Vec<(usize, Column)>);

impl Inverse {
    fn new(fit: &Regression) -> Self {
        Self((0..fit.chosen.len()).filter(|&k| fit.chosen[k]).map(|k| (k, fit.inverse(k))).collect())
    }

    /// The `count` amplitudes of the function that has these overlaps with the packets.
    fn solve(&self, count: usize, overlap: impl Fn(usize) -> Complex64) -> Amplitudes {
        let mut sum = vec![Complex::ZERO; count.div_ceil(WIDTH)];
        self.0.iter().for_each(|(k, column)| add_column(&mut sum, column, overlap(*k)));
        let mut amplitudes = vec![Complex64::ZERO; count];
        self.0.iter().for_each(|&(k, _)| amplitudes[k] = entry(&sum, k));
        amplitudes
    }
}

/// `duration` times the rate of change of one field's amplitudes, and of its integral.
fn change(
    field: usize,
    amplitudes: &[Amplitudes; 3],
    feeds: &[Feed],
    inverse: &Inverse,
    duration: f64,
) -> (Amplitudes, f64) {
    let count = amplitudes[field].len();
    let (mut overlaps, mut gain) = (vec![Complex::ZERO; count.div_ceil(WIDTH)], 0.0);
    for &Feed { from: [partner, index], ref column, total } in feeds {
        let factor = amplitudes[partner][index] * duration;
        add_column(&mut overlaps, column, factor);
        gain += (factor * total).re;
    }
    let overlap = |k| if field == COHERENCE { entry(&overlaps, k) } else { entry(&overlaps, k).re.into() };
    (inverse.solve(count, overlap), gain)
}

impl Packets {
    /// Sums the Taylor series of the exchange over a step, and keeps the chosen packets as the new fields.
    pub(super) fn exchange(
        &mut self,
        offers: &[Offer; 3],
        fits: &[Regression; 3],
        feeds: &[Vec<Feed>; 3],
        step: f64,
    ) -> Result<(), Failure> {
        let inverses = fits.each_ref().map(Inverse::new);
        let mut sum = fits.each_ref().map(Regression::amplitudes);
        let mut term = sum.clone();
        for order in 1.. {
            let changes: [_; 3] =
                std::array::from_fn(|field| change(field, &term, &feeds[field], &inverses[field], step / order as f64));
            self.populations[0] -= changes[1].1;
            self.populations[1] += changes[1].1;
            term = changes.map(|(amplitudes, _)| amplitudes);
            let mut size = 0.0;
            for (sum, term) in sum.iter_mut().flatten().zip(term.iter().flatten()) {
                *sum += term;
                size += term.norm_sqr();
            }
            if size < (1e-3 * self.spec.tolerance).powi(2) {
                break;
            }
            if order == MOST_TERMS {
                return Err(Failure::Diverged);
            }
        }
        self.restore(offers, &inverses, &mut sum);
        self.fields = std::array::from_fn(|field| {
            let chosen = inverses[field].0.iter();
            chosen.map(|&(k, _)| Packet { amplitude: sum[field][k], ..offers[field].packets[k] }).collect()
        });
        Ok(())
    }

    /// Changes the densities by the least that gives them their populations, and the energy from before the refit.
    fn restore(&mut self, offers: &[Offer; 3], inverses: &[Inverse; 3], amplitudes: &mut [Amplitudes; 3]) {
        let integral = |amplitudes: &Amplitudes| amplitudes.iter().sum::<Complex64>().re;
        let add = |sum: &mut Amplitudes, shape: &Amplitudes, factor: f64| {
            sum.iter_mut().zip(shape).for_each(|(amplitude, shape)| *amplitude += shape * factor);
        };
        let energies = [0, 1].map(|field| -> Vec<f64> {
            let Offer { packets, curves, .. } = &offers[field];
            packets
                .iter()
                .zip(curves)
                .map(|(packet, curves)| terms::energy(packet, field, curves, self.spec.mass))
                .collect()
        });
        let held = || [0, 1].into_iter().flat_map(|field| offers[field].packets.iter().zip(&energies[field]));
        let mean = held().map(|(packet, energy)| packet.amplitude.re * energy).sum::<f64>()
            / held().map(|(packet, _)| packet.amplitude.re).sum::<f64>();
        let excess = |field: usize, amplitudes: &Amplitudes| -> f64 {
            amplitudes.iter().zip(&energies[field]).map(|(amplitude, energy)| amplitude.re * (energy - mean)).sum()
        };
        let (mut heaters, mut gained, mut capacity) = (Vec::new(), 0.0, 0.0);
        for (field, amplitudes) in amplitudes[..2].iter_mut().enumerate() {
            let missing = self.populations[field] - integral(amplitudes);
            self.health.trace_error = self.health.trace_error.max(missing.abs());
            if inverses[field].0.is_empty() {
                continue;
            }
            let filler = inverses[field].solve(amplitudes.len(), |_| Complex64::ONE);
            add(amplitudes, &filler, missing / integral(&filler));
            let mut heater = inverses[field].solve(amplitudes.len(), |k| (energies[field][k] - mean).into());
            let overlap = integral(&heater) / integral(&filler);
            add(&mut heater, &filler, -overlap);
            (gained, capacity) = (gained + excess(field, amplitudes), capacity + excess(field, &heater));
            heaters.push((field, heater));
        }
        // The change has the squared norm `gained^2 / capacity`. A few packets may not hold the energy at a fair price.
        if gained * gained < capacity * self.threshold {
            heaters.iter().for_each(|(field, heater)| add(&mut amplitudes[*field], heater, -gained / capacity));
        }
    }
}
