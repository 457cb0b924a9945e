//! One Gaussian in phase space.

use std::f64::consts::PI;

use num_complex::Complex64;

/// `amplitude N(z) exp(i wave . z)`, where `z` is the distance from the centre and `N` a normal density.
/// A density's packets have no wave and a real amplitude, which is their probability.
#[derive(Clone, Copy)]
pub struct Packet {
    pub amplitude: Complex64,
    pub position: f64,
    pub momentum: f64,
    /// The standard deviation of the position.
    pub width: f64,
    /// The slope dP/dR of the ridge.
    pub tilt: f64,
    /// The standard deviation of the momentum at a fixed position.
    pub height: f64,
    pub wave: [f64; 2],
}

impl Packet {
    /// The elements RR, RP and PP.
    pub fn covariance(&self) -> [f64; 3] {
        let variance = self.width.powi(2);
        [variance, self.tilt * variance, self.height.powi(2) + self.tilt.powi(2) * variance]
    }

    /// The wavenumber along the ridge.
    pub fn ridge_wave(&self) -> f64 {
        self.wave[0] + self.tilt * self.wave[1]
    }

    /// The square root of the integral of the squared modulus.
    pub fn norm(&self) -> f64 {
        self.amplitude.norm() / (4.0 * PI * self.width * self.height).sqrt()
    }

    /// Free flight for a time of `reach` times the mass.
    pub fn drift(&mut self, reach: f64) {
        let [rr, rp, pp] = self.covariance();
        let variance = rr + reach * (2.0 * rp + reach * pp);
        self.position += reach * self.momentum;
        self.tilt = (rp + reach * pp) / variance;
        self.height *= self.width / variance.sqrt();
        self.width = variance.sqrt();
        self.wave[1] -= reach * self.wave[0];
    }

    /// The impulse of a parabola with this slope and curvature at the centre.
    pub fn kick(&mut self, slope: f64, curvature: f64, duration: f64) {
        self.momentum -= slope * duration;
        self.tilt -= curvature * duration;
        self.wave[0] += curvature * duration * self.wave[1];
    }

    /// Packets of `share` of the width in a row along the ridge, whose sum has the same moments up to the third.
    pub fn divide(&self, share: f64) -> impl Iterator<Item = Self> + use<> {
        // A Gaussian is the convolution of two narrower ones. This spacing leaves a ripple of 0.5%.
        let rest = (1.0 - share * share).sqrt();
        let spacing = 1.8 * share;
        let last = (3.0 / spacing).round() as i32;
        let weight = move |index: i32| (-0.5 * (f64::from(index) * spacing).powi(2)).exp();
        let total: f64 = (-last..=last).map(weight).sum();
        let variance = (-last..=last).map(|index| weight(index) * f64::from(index * index)).sum::<f64>() / total;
        let parent = *self;
        (-last..=last).map(move |index| {
            let shift = f64::from(index) * rest * parent.width / variance.sqrt();
            Self {
                amplitude: parent.amplitude * Complex64::from_polar(weight(index) / total, parent.ridge_wave() * shift),
                position: parent.position + shift,
                momentum: parent.momentum + parent.tilt * shift,
                width: share * parent.width,
                ..parent
            }
        })
    }

    /// The integral over the momentum at one position.
    pub fn marginal(&self, position: f64) -> Complex64 {
        let shift = position - self.position;
        let exponent = -0.5 * ((shift / self.width).powi(2) + (self.height * self.wave[1]).powi(2));
        let size = exponent.exp() / ((2.0 * PI).sqrt() * self.width);
        self.amplitude * Complex64::from_polar(size, self.ridge_wave() * shift)
    }

    pub fn value(&self, position: f64, momentum: f64) -> Complex64 {
        let (dr, dp) = (position - self.position, momentum - self.momentum);
        let exponent = -0.5 * ((dr / self.width).powi(2) + ((dp - self.tilt * dr) / self.height).powi(2));
        if exponent < -30.0 {
            return Complex64::ZERO;
        }
        let size = exponent.exp() / (2.0 * PI * self.width * self.height);
        self.amplitude * Complex64::from_polar(size, self.wave[0] * dr + self.wave[1] * dp)
    }
}
