//! `exp(i w t) - 1` of each mode, at one block of times after another. Leaving out the 1 keeps the digits of a
//! continuum's slowest nodes, whose weights are huge.

use crate::lanes::{Complex, Lanes, WIDTH, ZERO, from_fn, get, splat};

/// Only the first time of a block is followed for all modes. The others are worked out for the modes that are read.
pub struct Oscillations {
    /// At the block's first time, and the turn to the next block's. The lanes hold modes.
    starts: Vec<(Complex, Complex)>,
    /// For each mode, the turns from there to each time of the block.
    offsets: Vec<Complex>,
    /// `1 - cos` and `sin` of each mode, as last read.
    pub versines: Vec<Lanes>,
    pub sines: Vec<Lanes>,
}

#[inline(never)]
fn turn_by(angle: Lanes) -> Complex {
    let (sin, cos) = (angle * 0.5).sin_cos();
    Complex { re: sin * sin * -2.0, im: sin * cos * 2.0 }
}

/// One turn after another.
#[inline(always)]
fn joined(a: Complex, b: Complex) -> Complex {
    a + b + a * b
}

impl Oscillations {
    pub fn new(frequencies: &[f64], step: f64) -> Self {
        let (mut starts, mut offsets) = (Vec::new(), vec![Complex::ZERO; frequencies.len()]);
        for (frequencies, offsets) in frequencies.chunks(WIDTH).zip(offsets.chunks_mut(WIDTH)) {
            let angle = from_fn(|mode| frequencies.get(mode).map_or(0.0, |frequency| frequency * step));
            let (one_step, mut turn) = (turn_by(angle), Complex::ZERO);
            starts.push((turn, turn_by(angle * WIDTH as f64)));
            for time in 0..WIDTH {
                for (mode, offset) in offsets.iter_mut().enumerate() {
                    offset.set(time, get(&turn.re, mode), get(&turn.im, mode));
                }
                turn = joined(turn, one_step);
            }
        }
        Self { starts, offsets, versines: vec![ZERO; frequencies.len()], sines: vec![ZERO; frequencies.len()] }
    }

    /// Updates the group of [`WIDTH`] modes with this number, and gives their versines.
    #[inline(never)]
    pub fn read(&mut self, group: usize) -> &[Lanes] {
        let (start, first) = (&self.starts[group].0, group * WIDTH);
        let readings = self.versines[first..].iter_mut().zip(&mut self.sines[first..]);
        let starts = start.re.as_array().iter().zip(start.im.as_array());
        for (((versine, sine), &offset), (&re, &im)) in readings.zip(&self.offsets[first..]).zip(starts) {
            let phase = joined(offset, Complex { re: splat(re), im: splat(im) });
            (*versine, *sine) = (-phase.re, phase.im);
        }
        &self.versines[first..]
    }

    #[inline(never)]
    pub fn advance(&mut self) {
        for (start, turn) in &mut self.starts {
            *start = joined(*start, *turn);
        }
    }
}
