//! Fits a field's amplitudes to its values at the centres of its own packets (Horenko et al. 2002, Eq. 4.31).

use std::f64::consts::PI;

use num_complex::Complex64;

use super::integrals::spread;
use super::packet::Packet;
use super::regression::Regression;
use crate::lanes::{self, Complex, Lanes, WIDTH, ZERO, from_fn, get, set};

/// Packets that cover phase space densely are nearly dependent, so this much of each squared change counts as error.
const RIDGE: f64 = 0.01;

/// A sum of packets without waves at the centre of `at`, and its derivative along P.
pub fn value_and_slope(packets: &[Packet], at: &Packet) -> [Complex64; 2] {
    packets.iter().fold([Complex64::ZERO; 2], |[sum, slope], packet| {
        let value = packet.value(at.position, at.momentum);
        let off_ridge = at.momentum - packet.momentum - packet.tilt * (at.position - packet.position);
        [sum + value, slope - value * (off_ridge / packet.height.powi(2))]
    })
}

/// Changes the amplitudes by least squares, so that the sum has these values at the centres.
pub fn collocate(packets: &mut [Packet], values: &[Complex64]) {
    let count = packets.len();
    let area = |packet: &Packet| 2.0 * PI * packet.width * packet.height;
    let shapes: Vec<_> = packets.iter().map(|packet| Packet { amplitude: area(packet).into(), ..*packet }).collect();
    let mut normal: Vec<_> = (0..count).map(|k| vec![ZERO; k / WIDTH + 1]).collect();
    let mut target = vec![Complex::ZERO; count.div_ceil(WIDTH)];
    for (centre, value) in packets.iter().zip(values) {
        let at_centre = |shape: &Packet| shape.value(centre.position, centre.momentum).re;
        let row: Vec<Lanes> =
            shapes.chunks(WIDTH).map(|block| from_fn(|lane| block.get(lane).map_or(0.0, at_centre))).collect();
        let mut residual = *value;
        let first = row.iter().position(|block| lanes::any(block.simd_ne(ZERO))).unwrap_or(0);
        for (k, packet) in packets.iter().enumerate() {
            let entry = get(&row[k / WIDTH], k % WIDTH);
            if entry != 0.0 {
                residual -= packet.amplitude * (entry / area(packet));
                normal[k][first..].iter_mut().zip(&row[first..]).for_each(|(sum, &block)| *sum += block * entry);
            }
        }
        target.iter_mut().zip(row).for_each(|(sum, block)| *sum += spread(residual) * block);
    }
    for (k, row) in normal.iter_mut().enumerate() {
        let diagonal = get(&row[k / WIDTH], k % WIDTH);
        set(&mut row[k / WIDTH], k % WIDTH, diagonal + RIDGE);
    }
    for (packet, change) in packets.iter_mut().zip(Regression::solve(normal, target)) {
        packet.amplitude += change * area(packet);
    }
}
