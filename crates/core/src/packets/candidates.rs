//! The packets that a refit may add: variations on those that matter, in a fixed quasi-random order.

use super::packet::Packet;

/// The fractional parts of the multiples of these fill the unit cube evenly.
const PRIMES: [f64; 8] = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0];

#[derive(Default)]
pub struct Candidates {
    drawn: u32,
}

impl Candidates {
    fn next(&mut self) -> [f64; 8] {
        self.drawn = self.drawn.wrapping_add(1);
        PRIMES.map(|prime| (f64::from(self.drawn) * prime.sqrt()).fract())
    }

    /// `count` packets without amplitude. Each is near one of `parents`, in proportion to its weight.
    pub fn draw(&mut self, parents: &[(Packet, f64)], count: usize, has_wave: bool) -> Vec<Packet> {
        let totals: Vec<f64> = (parents.iter())
            .scan(0.0, |total, (_, weight)| {
                *total += weight;
                Some(*total)
            })
            .collect();
        let Some(&total) = totals.last().filter(|&&total| total > 0.0) else { return Vec::new() };
        let vary = |_| {
            let [pick, rest @ ..] = self.next();
            let parent = parents[totals.partition_point(|&sum| sum < pick * total)].0;
            // Uniform, with unit variance.
            let [along, across, width, height, tilt, wave_along, wave_across] = rest.map(|u| (u - 0.5) * 12f64.sqrt());
            let shift = along * parent.width;
            let tilt = parent.tilt + 0.3 * tilt * parent.height / parent.width;
            let wave = parent.wave[1] + 0.5 * wave_across / parent.height;
            let ridge_wave = parent.ridge_wave() + 0.5 * wave_along / parent.width;
            Packet {
                amplitude: 0.0.into(),
                position: parent.position + shift,
                momentum: parent.momentum + parent.tilt * shift + across * parent.height,
                width: parent.width * (0.25 * width).exp(),
                height: parent.height * (0.25 * height).exp(),
                tilt,
                wave: if has_wave { [ridge_wave - tilt * wave, wave] } else { [0.0; 2] },
            }
        };
        (0..count).map(vary).collect()
    }
}
