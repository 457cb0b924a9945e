//! The line-shape function `G(t) = sum (even (1 - cos wt) + i odd sin wt) / w^2`, whose second derivative is the bath's
//! correlation function. Unlike that, it and its slope are finite for every density.

use num_complex::Complex64;
use serde::Deserialize;

use super::Record;

/// From this value of `(fading t)^4` on, an oscillation is gone.
const FADED: f64 = 36.0;

/// Adds `even cos(frequency t) - i odd sin(frequency t)` to the correlation function. Far out on a smooth density such
/// oscillations cancel, which sparse lines would not do. There they die away as `exp(-(fading t)^4)`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "master.ts"))]
#[serde(deny_unknown_fields)]
pub struct Line {
    frequency: f64,
    even: f64,
    odd: f64,
    fading: f64,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "master.ts"))]
#[serde(deny_unknown_fields)]
pub struct Spectrum {
    /// By rising `fading`.
    lines: Vec<Line>,
    /// The lines are the nodes of a density, so what they dephase never recurs.
    continuous: bool,
}

struct Oscillation {
    frequency: f64,
    fading: f64,
    /// Over the square of the frequency.
    even: f64,
    odd: f64,
    /// `exp(iwt) - 1` now and after one interval. Leaving out the 1 keeps the digits of slow lines.
    phase: Complex64,
    turn: Complex64,
}

pub struct LineShape {
    oscillations: Vec<Oscillation>,
    /// What the lines that have faded add to the value.
    faded: f64,
    pub continuous: bool,
    pub value: Complex64,
    /// At time 0 it is `i` times the reorganisation energy.
    pub slope: Complex64,
}

impl LineShape {
    pub fn new(Spectrum { lines, continuous }: &Spectrum, interval: f64) -> Self {
        let oscillation = |&Line { frequency, even, odd, fading }: &Line| {
            let (half, square) = (Complex64::cis(0.5 * frequency * interval), frequency * frequency);
            let turn = half * Complex64::new(0.0, 2.0 * half.im);
            Oscillation { frequency, fading, even: even / square, odd: odd / square, phase: Complex64::ZERO, turn }
        };
        Self {
            oscillations: lines.iter().map(oscillation).collect(),
            faded: 0.0,
            continuous: *continuous,
            value: Complex64::ZERO,
            slope: Complex64::new(0.0, lines.iter().map(|line| line.odd / line.frequency).sum()),
        }
    }

    /// Moves on by one interval, to `time`.
    pub fn advance(&mut self, time: f64, record: &mut Record) {
        while let Some(gone) = self.oscillations.pop_if(|last| (last.fading * time).powi(4) > FADED) {
            self.faded += gone.even;
        }
        let (mut value, mut slope) = (Complex64::from(self.faded), Complex64::ZERO);
        for Oscillation { frequency, fading, even, odd, phase, turn } in &mut self.oscillations {
            *phase += *turn + *phase * *turn;
            let (mut now, mut rate) = (*phase, Complex64::new(0.0, *frequency));
            if *fading > 0.0 {
                let exponent = (*fading * time).powi(4);
                now += (now + 1.0) * (-exponent).exp_m1();
                rate.re = -4.0 * exponent / time;
            }
            let change = (now + 1.0) * rate;
            value += Complex64::new(-*even * now.re, *odd * now.im);
            slope += Complex64::new(-*even * change.re, *odd * change.im);
        }
        (self.value, self.slope) = (value, slope);
        record.work += 4.0 * self.oscillations.len() as f64;
    }
}
