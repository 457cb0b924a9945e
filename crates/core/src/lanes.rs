//! One number for each trajectory of a block.

use std::ops::{Add, AddAssign, Mul, Sub};

/// Trajectories in a block: four 128-bit vectors in flight hide the latency of each operation.
pub const WIDTH: usize = 8;

pub type Lanes = wide::f64x8;

/// A comparison's outcome: all bits set in the lanes where it holds.
pub type Mask = Lanes;

/// As many lanes as one register holds. V8's registers hold only three whole [`Lanes`], and it spills the rest, so the
/// hottest formulas finish one part before they start the next.
#[cfg(target_arch = "wasm32")]
pub type Part = wide::f64x2;
#[cfg(not(target_arch = "wasm32"))]
pub type Part = wide::f64x4;

pub const PARTS: usize = size_of::<Lanes>() / size_of::<Part>();

pub const ZERO: Lanes = Lanes::ZERO;
pub const ONE: Lanes = Lanes::ONE;

#[inline(always)]
pub fn splat(value: f64) -> Lanes {
    Lanes::splat(value)
}

#[inline(always)]
pub fn from_fn(value: impl FnMut(usize) -> f64) -> Lanes {
    Lanes::from_array(std::array::from_fn(value))
}

pub fn mask_from_fn(mut holds: impl FnMut(usize) -> bool) -> Mask {
    from_fn(|lane| f64::from(holds(lane))).simd_gt(ZERO)
}

#[inline(always)]
pub fn get(lanes: &Lanes, lane: usize) -> f64 {
    lanes.as_array()[lane]
}

#[inline(always)]
pub fn set(lanes: &mut Lanes, lane: usize, value: f64) {
    lanes.as_mut_array()[lane] = value;
}

#[inline(always)]
pub fn part(lanes: &Lanes, index: usize) -> Part {
    wide::bytemuck::cast_ref::<_, [Part; PARTS]>(lanes)[index]
}

#[inline(always)]
pub fn part_mut(lanes: &mut Lanes, index: usize) -> &mut Part {
    &mut wide::bytemuck::cast_mut::<_, [Part; PARTS]>(lanes)[index]
}

/// The lanes in which `mask` holds.
pub fn where_set(mask: Mask) -> impl Iterator<Item = usize> {
    let bits = mask.to_bitmask();
    (0..WIDTH).filter(move |lane| bits >> lane & 1 == 1)
}

/// Whether `mask` holds in any lane.
#[inline(always)]
pub fn any(mask: Mask) -> bool {
    let [a, b, c, d]: [wide::f64x2; 4] = wide::bytemuck::cast(mask);
    (a | b | c | d).any()
}

/// Exchanges two values where `mask` holds.
#[inline(always)]
pub fn swap_where(mask: Mask, values: &mut [Lanes], i: usize, j: usize) {
    (values[i], values[j]) = (mask.select(values[j], values[i]), mask.select(values[i], values[j]));
}

#[inline(always)]
pub fn dot(a: &[Lanes], b: &[Lanes]) -> Lanes {
    let mut sum = a[0] * b[0];
    for i in 1..a.len() {
        sum += a[i] * b[i];
    }
    sum
}

/// Taylor coefficients in `x^2` of the cosine (`first` 0) or of `sin(x) / x` (`first` 1).
pub const fn alternating_factorials(first: usize) -> [f64; 9] {
    let mut terms = [1.0; 9];
    let mut k = 1;
    while k < terms.len() {
        terms[k] = -terms[k - 1] / ((2 * k + first - 1) * (2 * k + first)) as f64;
        k += 1;
    }
    terms
}

#[inline(always)]
pub fn polynomial(x: Lanes, coefficients: &[f64]) -> Lanes {
    let (&highest, rest) = coefficients.split_last().expect("a polynomial has a coefficient");
    rest.iter().rev().fold(splat(highest), |sum, &coefficient| sum * x + coefficient)
}

/// `cos(x)` and `sin(x) / x` from `x^2`, to rounding. The small angles of a time step need no root and no division.
#[inline(always)]
pub fn cos_sinc(squared: Lanes) -> (Lanes, Lanes) {
    const COS: [f64; 9] = alternating_factorials(0);
    const SINC: [f64; 9] = alternating_factorials(1);
    if !any(squared.simd_gt(splat(0.01))) {
        (polynomial(squared, &COS[..5]), polynomial(squared, &SINC[..5]))
    } else if !any(squared.simd_gt(ONE)) {
        (polynomial(squared, &COS), polynomial(squared, &SINC))
    } else {
        cos_sinc_of_large(squared)
    }
}

#[inline(never)]
fn cos_sinc_of_large(squared: Lanes) -> (Lanes, Lanes) {
    let angle = squared.sqrt();
    let (sin, cos) = angle.sin_cos();
    (cos, angle.simd_gt(ZERO).select(sin / angle, ONE))
}

/// `e^x` to rounding. Leaving overflow, underflow and NaN to the library halves the work for all other arguments.
#[inline(never)]
pub fn exp(x: &Lanes) -> Lanes {
    /// Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64 + 1023.0;
    /// ln 2 in two parts, of which the first multiplies exactly.
    const LN_2: [f64; 2] = [0.693_145_751_953_125, 1.428_606_820_309_417_3e-6];
    if any(!x.abs().simd_lt(splat(708.0))) {
        return exp_of_extreme(x);
    }
    let rounded = *x * std::f64::consts::LOG2_E + ROUNDER;
    let whole = rounded - ROUNDER;
    let rest = *x - whole * LN_2[0] - whole * LN_2[1];
    // Pade's approximant of degree 6 takes half the operations of a Taylor series that is as good.
    let squared = rest * rest;
    let even = ((squared + 840.0) * squared + 75_600.0) * squared + 665_280.0;
    let odd = polynomial(squared, &[332_640.0, 10_080.0, 42.0]) * rest;
    (even + odd) / (even - odd) * Lanes::from_bits(rounded.to_bits() << 52)
}

#[cold]
#[inline(never)]
fn exp_of_extreme(x: &Lanes) -> Lanes {
    x.exp()
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Complex {
    pub re: Lanes,
    pub im: Lanes,
}

impl Complex {
    pub const ZERO: Self = Self { re: ZERO, im: ZERO };

    #[inline(always)]
    pub fn real(re: Lanes) -> Self {
        Self { re, im: ZERO }
    }

    /// `exp(i angle)`.
    #[inline(always)]
    pub fn phase(angle: Lanes) -> Self {
        let (cos, sinc) = cos_sinc(angle * angle);
        Self { re: cos, im: sinc * angle }
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    /// `self - i other`.
    #[inline(always)]
    pub fn minus_i_times(self, other: Self) -> Self {
        Self { re: self.re + other.im, im: self.im - other.re }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> Lanes {
        self.overlap(self)
    }

    #[inline(always)]
    pub fn abs(self) -> Lanes {
        self.norm_sqr().sqrt()
    }

    /// `Re(self conj(other))`.
    #[inline(always)]
    pub fn overlap(self, other: Self) -> Lanes {
        self.re * other.re + self.im * other.im
    }

    #[inline(always)]
    pub fn select(mask: Mask, chosen: Self, otherwise: Self) -> Self {
        Self { re: mask.select(chosen.re, otherwise.re), im: mask.select(chosen.im, otherwise.im) }
    }

    pub fn set(&mut self, lane: usize, re: f64, im: f64) {
        set(&mut self.re, lane, re);
        set(&mut self.im, lane, im);
    }
}

/// Fills one lane of a vector from real and imaginary parts that alternate.
pub fn load_complex(vector: &mut [Complex], lane: usize, parts: &[f64]) {
    for (entry, parts) in vector.iter_mut().zip(parts.chunks_exact(2)) {
        entry.set(lane, parts[0], parts[1]);
    }
}

/// The squared length of a vector.
pub fn norm(vector: &[Complex]) -> Lanes {
    vector.iter().fold(ZERO, |sum, entry| sum + entry.norm_sqr())
}

impl Add for Complex {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl AddAssign for Complex {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Complex {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl Mul<Lanes> for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lanes) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}
