//! The adiabatic curves across a packet, at one Gauss-Hermite node in each lane.

use super::Failure;
use super::packet::Packet;
use crate::lanes::{self, Lanes, ONE, WIDTH, ZERO, get, splat};
use crate::potential::{Potential, PotentialSpec};

/// In standard deviations from the centre.
pub const NODES: Lanes =
    Lanes::from_array(mirrored([0.539079811351375, 1.636519042435108, 2.802485861287542, 4.144547186125894], -1.0));
pub const WEIGHTS: Lanes =
    Lanes::from_array(mirrored([0.373012257679077, 0.117239907661759, 0.00963522012078826, 0.000112614538375368], 1.0));

const fn mirrored([a, b, c, d]: [f64; 4], sign: f64) -> [f64; WIDTH] {
    [sign * d, sign * c, sign * b, sign * a, a, b, c, d]
}

/// The coefficients of a function in the Hermite polynomials `He_n` of [`NODES`]. The first is its mean.
pub fn hermite<const N: usize>(values: Lanes) -> [f64; N] {
    let (mut previous, mut current) = (ZERO, WEIGHTS * values);
    std::array::from_fn(|degree| {
        let coefficient = current.as_array().iter().sum();
        (previous, current) = (current, (NODES * current - previous) / (degree + 1) as f64);
        coefficient
    })
}

/// Of the polynomial through these values, per standard deviation.
fn derivative(values: Lanes) -> Lanes {
    let (mut sum, mut previous, mut current) = (ZERO, ZERO, ONE);
    for (degree, coefficient) in hermite::<WIDTH>(values).into_iter().skip(1).enumerate() {
        sum += current * (coefficient * (degree + 1) as f64);
        (previous, current) = (current, NODES * current - previous * degree as f64);
    }
    sum
}

/// The diabatic matrix is `mean + gap (cos sigma_z + sin sigma_x) / 2`.
pub struct Curves {
    pub mean: Lanes,
    pub gap: Lanes,
    pub cos: Lanes,
    pub sin: Lanes,
    /// `d = <0|d/dR 1>`, half the rate at which the angle turns.
    pub coupling: Lanes,
    /// `sqrt((gap' / gap)^2 + 4 d^2)`: one over the length in which the states or their gap change.
    pub roughness: Lanes,
    /// Of `gap cos` and `gap sin`.
    slopes: [Lanes; 2],
}

impl Curves {
    /// The surface that carries a field: the lower, the upper, or their mean for the coherence.
    pub fn surface(&self, field: usize) -> Lanes {
        self.mean + self.gap * [-0.5, 0.5, 0.0][field]
    }

    /// The curvature `V''` of the diabatic matrix in the adiabatic basis, across a packet of this width:
    /// `<1|V''|1> - <0|V''|0>` and `<0|V''|1>`.
    pub fn curvature(&self, width: f64) -> [Lanes; 2] {
        let [z, x] = self.slopes.map(|slope| derivative(slope) / width);
        [self.cos * z + self.sin * x, (self.cos * x - self.sin * z) * 0.5]
    }
}

pub struct CurveSource {
    potential: Box<dyn Potential>,
    slopes: Vec<Lanes>,
}

impl CurveSource {
    pub fn new(spec: &PotentialSpec) -> Self {
        let potential = spec.build();
        Self { slopes: potential.hamiltonian().new_weights(), potential }
    }

    pub fn across(&mut self, packet: &Packet) -> Result<Curves, Failure> {
        self.at(NODES * packet.width + packet.position)
    }

    pub fn at(&mut self, positions: Lanes) -> Result<Curves, Failure> {
        for lane in 0..WIDTH {
            self.potential.place(lane, &[get(&positions, lane)], &[0.0]);
        }
        self.potential.evaluate();
        self.potential.slopes(0, &mut self.slopes);
        let hamiltonian = self.potential.hamiltonian();
        let h = hamiltonian.values();
        let mut slope = [ZERO; 3];
        for (&(i, j), &value) in hamiltonian.varying().iter().zip(&self.slopes) {
            slope[i + j] = value;
        }
        let (z, x, dz, dx) = (h[0] - h[3], h[1] * 2.0, slope[0] - slope[2], slope[1] * 2.0);
        if let Some(lane) = lanes::where_set(!(z + x + dz + dx).is_finite()).next() {
            return Err(Failure::NotFinite { positions: vec![get(&positions, lane)] });
        }
        let gap = (z * z + x * x).sqrt();
        let apart = gap.simd_gt(splat(1e-150));
        let inverse = apart.select(ONE / gap, ZERO);
        let (cos, sin) = (apart.select(z * inverse, -ONE), x * inverse);
        Ok(Curves {
            mean: (h[0] + h[3]) * 0.5 + self.potential.scalar_energy(),
            gap,
            cos,
            sin,
            coupling: (cos * dx - sin * dz) * inverse * 0.5,
            roughness: (dz * dz + dx * dx).sqrt() * inverse,
            slopes: [dz, dx],
        })
    }
}
