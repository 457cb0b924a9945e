//! The fourth-order exponential Runge-Kutta step of Cox and Matthews. It takes each auxiliary's own decay exactly, so
//! fast terms do not set the step.

use num_complex::Complex64;

/// Of one auxiliary, at one step.
struct Weights {
    half_decay: Complex64,
    half_gain: Complex64,
    /// Of the first slope, of the two in the middle, and of the last.
    gains: [Complex64; 3],
}

/// `phi_k(z) = sum z^j / (j + k)!` for k = 1, 2, 3.
pub fn phi(z: Complex64) -> [Complex64; 3] {
    if z.norm_sqr() > 0.25 {
        let first = (z.exp() - 1.0) / z;
        let second = (first - 1.0) / z;
        return [first, second, (second - 0.5) / z];
    }
    let third = (4..16).rev().fold(Complex64::ONE, |sum, j| 1.0 + sum * z / f64::from(j)) / 6.0;
    let second = 0.5 + z * third;
    [1.0 + z * second, second, third]
}

impl Weights {
    fn new(rate: Complex64, step: f64) -> Self {
        let z = -rate * step;
        let [first, second, third] = phi(z);
        let gains = [first - 3.0 * second + 4.0 * third, 2.0 * second - 4.0 * third, 4.0 * third - second];
        Self { half_decay: (0.5 * z).exp(), half_gain: 0.5 * step * phi(0.5 * z)[0], gains: gains.map(|g| g * step) }
    }
}

#[derive(Default)]
pub struct Stepper {
    step: f64,
    weights: Vec<Weights>,
    buffers: [Vec<Complex64>; 4],
}

impl Stepper {
    /// Readies a step for auxiliaries with these rates. Those of the last call must still come first.
    pub fn prepare(&mut self, step: f64, rates: impl Iterator<Item = Complex64>) {
        if (step - self.step).abs() > 1e-10 * step {
            self.step = step;
            self.weights.clear();
        }
        let known = self.weights.len();
        self.weights.extend(rates.skip(known).map(|rate| Weights::new(rate, step)));
    }

    /// `slopes(elapsed, values, out)` gives the rates of change, without the auxiliaries' own decay.
    pub fn advance(&mut self, values: &mut [Complex64], slopes: impl Fn(f64, &[Complex64], &mut [Complex64])) {
        let size = values.len() / self.weights.len();
        for buffer in &mut self.buffers {
            buffer.resize(values.len(), Complex64::ZERO);
        }
        let [slope, stage, last_stage, next] = &mut self.buffers;
        let blocks = || self.weights.iter().enumerate().map(|(index, w)| (w, index * size..(index + 1) * size));
        slopes(0.0, values, slope);
        for (w, block) in blocks() {
            for i in block {
                values[i] *= w.half_decay;
                stage[i] = values[i] + w.half_gain * slope[i];
                last_stage[i] = w.half_decay * stage[i] - w.half_gain * slope[i];
                next[i] = w.half_decay * values[i] + w.gains[0] * slope[i];
            }
        }
        slopes(0.5 * self.step, stage, slope);
        for (w, block) in blocks() {
            for i in block {
                stage[i] = values[i] + w.half_gain * slope[i];
                next[i] += w.gains[1] * slope[i];
            }
        }
        slopes(0.5 * self.step, stage, slope);
        for (w, block) in blocks() {
            for i in block {
                last_stage[i] += 2.0 * w.half_gain * slope[i];
                next[i] += w.gains[1] * slope[i];
            }
        }
        slopes(self.step, last_stage, slope);
        for (w, block) in blocks() {
            for i in block {
                values[i] = next[i] + w.gains[2] * slope[i];
            }
        }
    }
}
