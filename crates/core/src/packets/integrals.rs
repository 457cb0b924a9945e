//! Matrix elements between packets, eight bras at a time.
//!
//! They are taken in Fourier space, where a blur along P is one more Gaussian, and where a Hermite polynomial or a
//! derivative of the ket is a power of the wavevector. Each is then an overlap times moments of a normal distribution.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::packet::Packet;
use crate::lanes::{self, Complex, Lanes, ONE, WIDTH, ZERO, from_fn, splat};

/// How many Hermite polynomials follow a function across a packet.
pub const TERMS: usize = 5;
/// Pairs whose overlap has a lower exponent are left out.
const NEGLIGIBLE: f64 = -18.0;

/// Turns the envelope `N` of a packet into `sum_n He_n(x) (plain_n - derived_n d/dP) N`, with `x` in widths.
#[derive(Clone, Copy, Default)]
pub struct Operator {
    pub plain: [Complex64; TERMS],
    pub derived: [f64; TERMS],
    /// Adds `-i sum_n curved_n He_n(x) (d/dP)^2` of the packet with its wave, which has no integral.
    pub curved: Option<[f64; TERMS]>,
}

impl Operator {
    pub fn multiplying(function: [f64; TERMS]) -> Self {
        Self { plain: function.map(Complex64::from), ..Self::default() }
    }

    /// One plus `step` times this.
    pub fn euler_step(&self, step: f64) -> Self {
        let scaled = |terms: [f64; TERMS]| terms.map(|term| term * step);
        let mut plain = self.plain.map(|term| term * step);
        plain[0] += 1.0;
        Self { plain, derived: scaled(self.derived), curved: self.curved.map(scaled) }
    }

    /// The integral over phase space of the operator's action on a packet of unit amplitude.
    pub fn integral(&self, packet: &Packet) -> Complex64 {
        let (along, across) = (packet.ridge_wave() * packet.width, packet.wave[1]);
        let terms = self.plain.iter().zip(self.derived).rev();
        let sum = terms.fold(Complex64::ZERO, |sum, (plain, derived)| {
            sum * Complex64::new(0.0, along) + plain + Complex64::new(0.0, across * derived)
        });
        sum * (-0.5 * (along.powi(2) + (across * packet.height).powi(2))).exp()
    }
}

/// The inner product is the sum over its parts of `weight <f|blur along P with this variance|g>`.
pub struct Blur {
    pub weight: f64,
    pub variance: f64,
}

/// Eight packets of unit amplitude. Lanes past the last packet have no `presence`.
pub struct Bras {
    position: Lanes,
    momentum: Lanes,
    covariance: [Lanes; 3],
    wave: [Lanes; 2],
    presence: Lanes,
}

pub fn bras_of(packets: &[Packet]) -> Vec<Bras> {
    let block = |packets: &[Packet]| {
        let gather = |part: &dyn Fn(&Packet) -> f64| from_fn(|lane| part(&packets[lane.min(packets.len() - 1)]));
        Bras {
            position: gather(&|packet| packet.position),
            momentum: gather(&|packet| packet.momentum),
            covariance: std::array::from_fn(|i| gather(&|packet| packet.covariance()[i])),
            wave: std::array::from_fn(|i| gather(&|packet| packet.wave[i])),
            presence: from_fn(|lane| f64::from(lane < packets.len())),
        }
    };
    packets.chunks(WIDTH).map(block).collect()
}

#[inline(always)]
pub fn spread(value: Complex64) -> Complex {
    Complex { re: splat(value.re), im: splat(value.im) }
}

/// An overlap, and the distribution of the two factors that stand for `He_1` (x) and for `-d/dP` (y) of the ket.
pub struct Pair {
    pub overlap: Complex,
    mean_x: Complex,
    mean_y: Complex,
    xx: Lanes,
    xy: Lanes,
    yy: Lanes,
}

impl Pair {
    #[inline(always)]
    pub fn new(bras: &Bras, ket: &Packet, blur: &Blur) -> Option<Self> {
        let ([rr, rp, pp], [bra_rr, bra_rp, bra_pp]) = (ket.covariance(), bras.covariance);
        let (dr, dp) = (bras.position - ket.position, bras.momentum - ket.momentum);
        let (sum_rr, sum_rp, sum_pp) = (bra_rr + rr, bra_rp + rp, bra_pp + (pp + blur.variance));
        let determinant = sum_rr * sum_pp - sum_rp * sum_rp;
        let (far_r, far_p) = (sum_pp * dr - sum_rp * dp, sum_rr * dp - sum_rp * dr);
        let distance = dr * far_r + dp * far_p;
        if !lanes::any(distance.simd_lt(determinant * (-2.0 * NEGLIGIBLE))) {
            return None;
        }
        let inverse = ONE / determinant;
        let (dkr, dkp) = (bras.wave[0] - ket.wave[0], bras.wave[1] - ket.wave[1]);
        let (pull_r, pull_p) = (bra_rr * dkr + bra_rp * dkp, bra_rp * dkr + bra_pp * dkp);
        let blurred_p = pull_p - blur.variance * ket.wave[1];
        let near_r = (sum_pp * pull_r - sum_rp * blurred_p) * inverse;
        let near_p = (sum_rr * blurred_p - sum_rp * pull_r) * inverse;
        let waves = pull_r * (near_r - dkr) + blurred_p * near_p - pull_p * dkp - blur.variance * ket.wave[1].powi(2);
        let exponent = (waves - distance * inverse) * 0.5;
        if !lanes::any(exponent.simd_gt(splat(NEGLIGIBLE))) {
            return None;
        }
        let size = lanes::exp(&exponent.fast_max(splat(-60.0))) * inverse.sqrt() * bras.presence;
        let angle = dr * (near_r + ket.wave[0]) + dp * (near_p + ket.wave[1]);
        let (ridge_r, ridge_p) = (ket.width, ket.width * ket.tilt);
        let (far_r, far_p) = (far_r * inverse, far_p * inverse);
        let (solved_r, solved_p) = (sum_rp * ridge_p - sum_pp * ridge_r, sum_rp * ridge_r - sum_rr * ridge_p);
        Some(Self {
            overlap: phase(angle) * (size * (blur.weight / (2.0 * PI))),
            mean_x: Complex { re: far_r * ridge_r + far_p * ridge_p, im: -(near_r * ridge_r + near_p * ridge_p) },
            mean_y: Complex { re: far_p, im: -near_p },
            xx: (solved_r * ridge_r + solved_p * ridge_p) * inverse,
            xy: solved_p * inverse,
            yy: -sum_rr * inverse,
        })
    }

    /// `<bra|operator|ket>`.
    #[inline(always)]
    pub fn element(&self, operator: &Operator, ket: &Packet) -> Complex {
        // The moments of x obey a recurrence like that of the Hermite polynomials.
        let (mut lower, mut moment) = (Complex::real(ONE), self.mean_x);
        let (mut plain, mut derived) = (spread(operator.plain[0]), Complex::real(splat(operator.derived[0])));
        let mut crossed = Complex::ZERO;
        for n in 1..TERMS {
            plain += moment * spread(operator.plain[n]);
            derived += moment * splat(operator.derived[n]);
            crossed += lower * splat(n as f64 * operator.derived[n]);
            (lower, moment) = (moment, moment * self.mean_x + lower * (self.xx * n as f64));
        }
        if let Some(curved) = &operator.curved {
            plain += self.second_derivative(curved, ket);
        }
        self.overlap * (plain + derived * self.mean_y + crossed * self.xy)
    }

    /// What an operator's `curved` brings, over the overlap.
    #[inline(never)]
    fn second_derivative(&self, curved: &[f64; TERMS], ket: &Packet) -> Complex {
        let mean = Complex { re: self.mean_y.re, im: self.mean_y.im - ket.wave[1] };
        let (square, crossed) = (mean * mean + Complex::real(self.yy), mean * (self.xy * 2.0));
        let (mut sum, mut lowest, mut lower, mut moment) =
            (Complex::ZERO, Complex::ZERO, Complex::ZERO, Complex::real(ONE));
        for (n, &coefficient) in curved.iter().enumerate() {
            let n = n as f64;
            let term = moment * square + lower * crossed * splat(n) + lowest * (self.xy * self.xy * (n * (n - 1.0)));
            sum += term * splat(coefficient);
            (lowest, lower, moment) = (lower, moment, moment * self.mean_x + lower * (self.xx * n));
        }
        Complex { re: sum.im, im: -sum.re }
    }

    /// `<bra|-(d/dP)^6|ket>`.
    #[inline(always)]
    pub fn fringes(&self, ket: &Packet) -> Complex {
        let mean = Complex { re: ket.wave[1] - self.mean_y.im, im: self.mean_y.re };
        let (square, variance) = (mean * mean, -self.yy);
        let inner = (square + Complex::real(variance * 15.0)) * square + Complex::real(variance * variance * 45.0);
        self.overlap * (inner * square + Complex::real(variance * variance * variance * 15.0))
    }
}

/// `exp(i angle)` to 1e-12, for angles of any size: a sixteenth of the part of a turn, doubled four times.
#[inline(always)]
fn phase(angle: Lanes) -> Complex {
    if !lanes::any(angle.simd_ne(ZERO)) {
        return Complex::real(ONE);
    }
    let turns = angle * (0.5 / PI);
    let small = (turns - turns.round()) * (PI / 8.0);
    let square = small * small;
    let cos = lanes::polynomial(square, &[1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0]);
    let sinc = lanes::polynomial(square, &[1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362880.0]);
    (0..4).fold(Complex { re: cos, im: sinc * small }, |half, _| half * half)
}

/// The blocks of a matrix column that are not negligible.
pub type Column = Vec<(usize, Complex)>;

/// `<bra|operator|ket>` for every bra.
#[inline(never)]
pub fn column(bras: &[Bras], ket: &Packet, operator: &Operator, product: &[Blur]) -> Column {
    let mut column = Vec::with_capacity(bras.len());
    for (block, bras) in bras.iter().enumerate() {
        let (mut sum, mut matters) = (Complex::ZERO, false);
        for blur in product {
            if let Some(pair) = Pair::new(bras, ket, blur) {
                (sum, matters) = (sum + pair.element(operator, ket), true);
            }
        }
        if matters {
            column.push((block, sum));
        }
    }
    column
}

#[inline(never)]
pub fn add_column(sum: &mut [Complex], column: &Column, factor: Complex64) {
    let factor = spread(factor);
    for &(block, entry) in column {
        sum[block] += entry * factor;
    }
}

pub fn entry(vector: &[Complex], index: usize) -> Complex64 {
    let Complex { re, im } = &vector[index / WIDTH];
    Complex64::new(lanes::get(re, index % WIDTH), lanes::get(im, index % WIDTH))
}
