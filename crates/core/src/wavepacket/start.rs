//! The initial wavefunction: a product of oscillator states, on one electronic state.

use num_complex::Complex64;
use serde::Deserialize;

use super::axis::{Axis, index_along, stride};
use super::field::Field;
use super::landscape::Landscape;
use crate::electronic::Basis;

/// The oscillator state with `quanta`, whose ground state's density has the standard deviation `width`.
#[derive(Clone, Copy, Deserialize)]
pub struct Packet {
    position: f64,
    momentum: f64,
    width: f64,
    quanta: usize,
}

impl Packet {
    fn on(&self, axis: &Axis) -> Vec<Complex64> {
        let value = |index| {
            let offset = axis.position(index) - self.position;
            let y = offset / (self.width * std::f64::consts::SQRT_2);
            let (mut lower, mut hermite) = (0.0, (-0.5 * y * y).exp());
            for k in (0..self.quanta).map(|k| k as f64) {
                (lower, hermite) = (hermite, (2.0 / (k + 1.0)).sqrt() * y * hermite - (k / (k + 1.0)).sqrt() * lower);
            }
            Complex64::from_polar(hermite, self.momentum * offset)
        };
        let line: Vec<Complex64> = (0..axis.points).map(value).collect();
        let norm = line.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        line.iter().map(|value| value / norm).collect()
    }
}

pub fn fill(field: &mut Field, landscape: &Landscape, packets: &[Packet], state: usize, basis: Basis) {
    let (axes, points) = (&field.axes, field.points());
    let lines: Vec<_> = packets.iter().zip(axes).map(|(packet, axis)| packet.on(axis)).collect();
    let signs = if basis == Basis::Adiabatic { continuous_signs(axes, landscape, packets, state) } else { Vec::new() };
    for point in 0..points {
        let nuclear: Complex64 =
            lines.iter().enumerate().map(|(axis, line)| line[index_along(axes, axis, point)]).product();
        if basis == Basis::Diabatic || landscape.is_hole(point) {
            field.values[state * points + point] = nuclear;
        } else {
            for (i, component) in landscape.vector(point, state).iter().enumerate() {
                field.values[i * points + point] = nuclear * (component * signs[point]);
            }
        }
    }
}

/// The sign that makes an eigenvector continuous, spreading outward from the packet's centre.
fn continuous_signs(axes: &[Axis], landscape: &Landscape, packets: &[Packet], state: usize) -> Vec<f64> {
    let nearest = |(axis, packet): (&Axis, &Packet)| {
        (((packet.position - axis.start) / axis.spacing()) as usize).min(axis.points - 1)
    };
    let center: Vec<usize> = axes.iter().zip(packets).map(nearest).collect();
    let offset = |point, axis| index_along(axes, axis, point) as isize - center[axis] as isize;
    let mut outward: Vec<usize> = (0..axes.iter().map(|axis| axis.points).product()).collect();
    outward.sort_by_cached_key(|&point| (0..axes.len()).map(|axis| offset(point, axis).abs()).sum::<isize>());
    let mut signs = vec![1.0; outward.len()];
    for point in outward {
        if let Some(axis) = (0..axes.len()).rfind(|&axis| offset(point, axis) != 0) {
            let inner = if offset(point, axis) > 0 { point - stride(axes, axis) } else { point + stride(axes, axis) };
            let overlap: f64 =
                landscape.vector(point, state).iter().zip(landscape.vector(inner, state)).map(|(a, b)| a * b).sum();
            signs[point] = if overlap < 0.0 { -signs[inner] } else { signs[inner] };
        }
    }
    signs
}
