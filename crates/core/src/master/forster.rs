//! Golden-rule rates between diabatic states, of second order in their constant couplings `V`. The rate from one state
//! to another is `2 V^2 Re K(t)`, with
//! `K(t) = int_0^t exp(-i gap s - G(s) - i shift(t) + i shift(t - s)) ds`.
//!
//! The values are two populations for each state. The first has never jumped, and its baths still move from where they
//! started, which gives the `shift` (Coalson, Evans and Nitzan 1994). The second has, and its baths are in equilibrium.

use num_complex::Complex64;

use super::line_shape::LineShape;
use super::{Equation, MasterSpec, Record, dense};

/// Below `exp(-NEGLIGIBLE)` an integrand counts as zero.
const NEGLIGIBLE: f64 = 30.0;

/// One bath that tells two states apart.
struct Term {
    spectrum: usize,
    /// The factor of its line shape in `G`, and that of the imaginary part in each direction's `shift`.
    square: f64,
    shifts: [f64; 2],
}

/// What the integral needs of the past, if the baths start away from the state's minimum.
struct Past {
    /// `exp(-i gap s - G(s))`, up to the last that is not negligible.
    integrands: Vec<Complex64>,
    /// `exp(i shift)`.
    phases: Vec<Complex64>,
    first_shift_slope: f64,
}

struct Direction {
    from: usize,
    to: usize,
    /// Between the minima.
    gap: f64,
    /// The slope of the integrand in equilibrium at time 0, and the sum of its values so far.
    first_slope: Complex64,
    sum: Complex64,
    past: Option<Past>,
    /// `K` of the two populations.
    integrals: [Complex64; 2],
}

struct Pair {
    coupling: f64,
    terms: Vec<Term>,
    directions: [Direction; 2],
    /// The start's coherence in the row of the first direction's goal, and what dephasing alone has left of it.
    start: Complex64,
    coherence: Complex64,
    is_settled: bool,
}

pub struct Forster {
    states: usize,
    interval: f64,
    pairs: Vec<Pair>,
}

impl Pair {
    /// The integrals are by the trapezoid rule with Euler and Maclaurin's first correction. In equilibrium the real part
    /// needs none at time 0, so even a rate far below the integrand's size keeps its digits.
    fn update(&mut self, time: f64, interval: f64, shapes: &[LineShape], record: &mut Record) {
        let (mut value, mut slope, mut lasting) = (Complex64::ZERO, Complex64::ZERO, 0.0);
        let mut shifts = [[0.0; 2]; 2];
        for term in &self.terms {
            let shape = &shapes[term.spectrum];
            value += shape.value * term.square;
            slope += shape.slope * term.square;
            lasting += if shape.continuous { shape.value.re * term.square } else { 0.0 };
            for ([shift, shift_slope], factor) in shifts.iter_mut().zip(term.shifts) {
                *shift += factor * shape.value.im;
                *shift_slope += factor * shape.slope.im;
            }
        }
        let (i, is_negligible) = (Complex64::I, value.re > NEGLIGIBLE);
        let corrected = |sum: Complex64, last: Complex64, first_slope: Complex64, last_rate: Complex64| {
            (sum - 0.5 * (last + 1.0) - (last * last_rate - first_slope) * (interval / 12.0)) * interval
        };
        for (index, (direction, [shift, shift_slope])) in self.directions.iter_mut().zip(shifts).enumerate() {
            let Direction { gap, first_slope, sum, past, integrals, .. } = direction;
            let last = if is_negligible { Complex64::ZERO } else { (-i * (*gap * time) - value).exp() };
            let (rate, mut shifted) = (-i * *gap - slope, last);
            *sum += last;
            *integrals = [corrected(*sum, last, *first_slope, rate); 2];
            if let Some(Past { integrands, phases, first_shift_slope }) = past {
                if !is_negligible {
                    record.stored += (phases.len() + 1 - integrands.len()) as f64;
                    integrands.resize(phases.len(), Complex64::ZERO);
                    integrands.push(last);
                }
                let phase = Complex64::cis(shift);
                phases.push(phase);
                shifted *= phase.conj();
                let sum: Complex64 = integrands.iter().zip(phases.iter().rev()).map(|(a, b)| a * b).sum();
                let (first_slope, rate) = (*first_slope - i * shift_slope, rate - i * *first_shift_slope);
                integrals[0] = corrected(sum * phase.conj(), shifted, first_slope, rate);
                record.stored += 1.0;
                record.work += integrands.len() as f64;
            }
            if index == 0 {
                self.coherence = self.start * shifted;
            }
        }
        self.is_settled = lasting > NEGLIGIBLE && self.directions.iter().all(|direction| direction.past.is_none());
        record.work += (60 + 2 * self.terms.len()) as f64;
    }
}

impl Forster {
    /// Only the diagonals of the baths' operators count.
    pub fn new(spec: &MasterSpec, shapes: &[LineShape], density: &[Complex64]) -> Self {
        let states = spec.states;
        let hamiltonian = dense(&spec.hamiltonian, states);
        let mut minima: Vec<f64> = hamiltonian.iter().step_by(states + 1).copied().collect();
        let mut diagonals = vec![vec![0.0; states]; spec.baths.len()];
        for (bath, diagonal) in spec.baths.iter().zip(&mut diagonals) {
            bath.operator.iter().filter(|own| own.row == own.column).for_each(|own| diagonal[own.row] += own.value);
            let reorganization = shapes[bath.spectrum].slope.im;
            minima.iter_mut().zip(&*diagonal).for_each(|(minimum, own)| *minimum -= reorganization * own * own);
        }
        let mut pairs = Vec::new();
        for (n, m) in (0..states).flat_map(|n| (n + 1..states).map(move |m| (n, m))) {
            let (coupling, start) = (hamiltonian[m * states + n], density[m * states + n]);
            if coupling == 0.0 && start == Complex64::ZERO {
                continue;
            }
            let mut terms = Vec::new();
            for (bath, diagonal) in spec.baths.iter().zip(&diagonals).filter(|(_, own)| own[m] != own[n]) {
                let difference = diagonal[m] - diagonal[n];
                let shift = |state: usize| 2.0 * difference * (diagonal[state] - bath.displacement);
                terms.push(Term { spectrum: bath.spectrum, square: difference.powi(2), shifts: [shift(n), -shift(m)] });
            }
            let direction = |index: usize, from: usize, to: usize| {
                let (gap, mut reorganization, mut first_shift_slope) = (minima[to] - minima[from], 0.0, 0.0);
                for term in &terms {
                    reorganization += term.square * shapes[term.spectrum].slope.im;
                    first_shift_slope += term.shifts[index] * shapes[term.spectrum].slope.im;
                }
                let moves = density[from * (states + 1)].re > 0.0 && terms.iter().any(|term| term.shifts[index] != 0.0);
                let one = || vec![Complex64::ONE];
                Direction {
                    from,
                    to,
                    gap,
                    first_slope: Complex64::new(0.0, -gap - reorganization),
                    sum: Complex64::ONE,
                    past: moves.then(|| Past { integrands: one(), phases: one(), first_shift_slope }),
                    integrals: [Complex64::ZERO; 2],
                }
            };
            let directions = [direction(0, n, m), direction(1, m, n)];
            pairs.push(Pair { coupling, terms, directions, start, coherence: start, is_settled: false });
        }
        Self { states, interval: 0.5 * spec.step, pairs }
    }

    pub fn start(density: &[Complex64], states: usize) -> Vec<Complex64> {
        density.iter().step_by(states + 1).flat_map(|&population| [population, Complex64::ZERO]).collect()
    }
}

impl Direction {
    /// `K` times the population, for each of the two.
    fn weighted(&self, values: &[Complex64]) -> [Complex64; 2] {
        [0, 1].map(|kind| self.integrals[kind] * values[2 * self.from + kind].re)
    }
}

impl Equation for Forster {
    fn update(&mut self, time: f64, shapes: &[LineShape], record: &mut Record) {
        for pair in self.pairs.iter_mut().filter(|pair| !pair.is_settled) {
            pair.update(time, self.interval, shapes, record);
        }
    }

    fn add_slopes(&mut self, values: &[Complex64], slopes: &mut [Complex64], record: &mut Record) {
        for Pair { coupling, directions, coherence, .. } in &self.pairs {
            // The start's own coherence moves population in first order, before the baths have relaxed.
            let current = -2.0 * coupling * coherence.im;
            slopes[2 * directions[0].from] -= current;
            slopes[2 * directions[0].to] += current;
            for direction in directions {
                let [first, later] = direction.weighted(values).map(|own| own * coupling);
                let fluxes = [first, later].map(|own| 2.0 * coupling * own.re);
                slopes[2 * direction.from] -= fluxes[0];
                slopes[2 * direction.from + 1] -= fluxes[1];
                slopes[2 * direction.to + 1] += fluxes[0] + fluxes[1];
                record.mixing = record.mixing.max((first + later).norm_sqr().sqrt());
                record.flux = record.flux.max(fluxes[0] + fluxes[1]);
            }
        }
        record.work += (15 * self.pairs.len() + values.len()) as f64;
    }

    /// The coherences are those of first order in the coupling.
    fn density(&self, values: &[Complex64]) -> Vec<Complex64> {
        let states = self.states;
        let mut density = vec![Complex64::ZERO; states * states];
        density.iter_mut().step_by(states + 1).zip(values.chunks(2)).for_each(|(sum, own)| *sum = own[0] + own[1]);
        for Pair { coupling, directions, coherence, .. } in &self.pairs {
            let [forward, backward] = directions.each_ref().map(|own| own.weighted(values).iter().sum::<Complex64>());
            let Direction { from, to, .. } = directions[0];
            density[to * states + from] = coherence + Complex64::new(0.0, *coupling) * (backward.conj() - forward);
            density[from * states + to] = density[to * states + from].conj();
        }
        density
    }

    fn settled_rate(&self) -> Option<f64> {
        let rate = |pair: &Pair| pair.directions.iter().map(|own| own.integrals[1].re.abs()).sum::<f64>();
        self.pairs.iter().map(|pair| pair.is_settled.then(|| 2.0 * pair.coupling.powi(2) * rate(pair))).sum()
    }
}
