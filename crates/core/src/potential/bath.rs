//! Harmonic modes, grouped into channels. All modes of a channel feel one force, times their own coupling `g`.

use std::ops::Range;

use serde::Deserialize;

use crate::lanes::{Lanes, Pair, WIDTH, ZERO, pairs, set};

#[derive(Clone, Copy, Deserialize)]
pub struct Mode {
    pub coordinate: usize,
    pub mass: f64,
    pub frequency: f64,
    /// Never zero: uncoupled modes form a channel that nothing pushes.
    pub coupling: f64,
}

/// `g x` and `p / g`, in which a kick and the sum over a channel need no multiplication.
#[derive(Clone, Copy, Default)]
struct Scaled {
    x: Lanes,
    p: Lanes,
}

/// A mode's exact motion over one step.
#[derive(Clone, Copy, Default)]
struct Rotation {
    cos: f64,
    x_from_p: f64,
    p_from_x: f64,
}

#[derive(Clone)]
struct Channel {
    modes: Range<usize>,
    /// Kicks wait here for the next drift, so that a step passes over the modes once.
    impulse: Lanes,
    /// The sum of `g x`.
    displacement: Lanes,
}

#[derive(Clone)]
pub struct Bath {
    modes: Vec<Mode>,
    channel_of: Vec<usize>,
    channels: Vec<Channel>,
    state: Vec<Scaled>,
    /// `g^2 / m`.
    mobility: Vec<f64>,
    rotations: Vec<Rotation>,
    rotation_step: f64,
}

/// The inner loop of every condensed-phase run. Alone in a function, it keeps all it needs in registers.
#[inline(never)]
fn rotate(states: &mut [Scaled], rotations: &[Rotation], channel: &mut Channel) {
    let impulse = *pairs(&mut std::mem::take(&mut channel.impulse));
    let mut displacement = [Pair::ZERO; WIDTH / 2];
    for (state, &Rotation { cos, x_from_p, p_from_x }) in states.iter_mut().zip(rotations) {
        let (positions, momenta) = (pairs(&mut state.x), pairs(&mut state.p));
        for k in 0..WIDTH / 2 {
            let (x, p) = (positions[k], momenta[k] - impulse[k]);
            momenta[k] = p * cos + x * p_from_x;
            positions[k] = x * cos + p * x_from_p;
            displacement[k] += positions[k];
        }
    }
    *pairs(&mut channel.displacement) = displacement;
}

impl Bath {
    pub fn new<'a>(groups: impl Iterator<Item = &'a [Mode]>) -> Self {
        let (mut modes, mut channel_of, mut channels) = (Vec::new(), Vec::new(), Vec::new());
        for group in groups {
            let first = modes.len();
            modes.extend_from_slice(group);
            channel_of.resize(modes.len(), channels.len());
            channels.push(Channel { modes: first..modes.len(), impulse: ZERO, displacement: ZERO });
        }
        Self {
            state: vec![Scaled::default(); modes.len()],
            mobility: modes.iter().map(|mode| mode.coupling * mode.coupling / mode.mass).collect(),
            rotations: vec![Rotation::default(); modes.len()],
            rotation_step: f64::NAN,
            modes,
            channel_of,
            channels,
        }
    }

    pub fn len(&self) -> usize {
        self.modes.len()
    }

    pub fn place(&mut self, lane: usize, positions: &[f64], momenta: &[f64]) {
        for channel in &mut self.channels {
            set(&mut channel.impulse, lane, 0.0);
        }
        for (mode, state) in self.modes.iter().zip(&mut self.state) {
            set(&mut state.x, lane, positions[mode.coordinate] * mode.coupling);
            set(&mut state.p, lane, momenta[mode.coordinate] / mode.coupling);
        }
    }

    pub fn sum_displacements(&mut self) {
        for channel in &mut self.channels {
            channel.displacement = self.state[channel.modes.clone()].iter().fold(ZERO, |sum, state| sum + state.x);
        }
    }

    #[inline(always)]
    pub fn displacement(&self, channel: usize) -> Lanes {
        self.channels[channel].displacement
    }

    /// Subtracts `impulse * g` from the momentum of each mode of the channel.
    #[inline(always)]
    pub fn kick(&mut self, channel: usize, impulse: Lanes) {
        self.channels[channel].impulse += impulse;
    }

    /// Rotates every mode exactly, so that stiff ones do not limit the step, and updates the displacements.
    #[inline(always)]
    pub fn drift(&mut self, dt: f64) {
        if dt != self.rotation_step {
            self.prepare_rotations(dt);
        }
        for channel in &mut self.channels {
            rotate(&mut self.state[channel.modes.clone()], &self.rotations[channel.modes.clone()], channel);
        }
    }

    #[inline(never)]
    fn prepare_rotations(&mut self, dt: f64) {
        for ((rotation, mode), mobility) in self.rotations.iter_mut().zip(&self.modes).zip(&self.mobility) {
            let (sin, cos) = (mode.frequency * dt).sin_cos();
            let ratio = mobility / mode.frequency;
            *rotation = Rotation { cos, x_from_p: sin * ratio, p_from_x: -sin / ratio };
        }
        self.rotation_step = dt;
    }

    /// The sums over a channel of `g^2 / m` and of `g v`.
    pub fn motion(&self, channel: usize) -> (f64, Lanes) {
        let Channel { modes, impulse, .. } = &self.channels[channel];
        let (mut total, mut rate) = (0.0, ZERO);
        for (state, &mobility) in self.state[modes.clone()].iter().zip(&self.mobility[modes.clone()]) {
            total += mobility;
            rate += state.p * mobility;
        }
        (total, rate - *impulse * total)
    }

    pub fn scale_momenta(&mut self, factor: Lanes) {
        for channel in &mut self.channels {
            channel.impulse *= factor;
        }
        for state in &mut self.state {
            state.p *= factor;
        }
    }

    /// A mode's index here, which follows the channels, from its index in the model.
    fn index(&self, coordinate: usize) -> usize {
        self.modes.iter().position(|mode| mode.coordinate == coordinate).expect("the coordinate is a mode")
    }

    pub fn channel_and_coupling(&self, coordinate: usize) -> (usize, f64) {
        let index = self.index(coordinate);
        (self.channel_of[index], self.modes[index].coupling)
    }

    pub fn position(&self, coordinate: usize) -> Lanes {
        let index = self.index(coordinate);
        self.state[index].x / self.modes[index].coupling
    }

    pub fn momentum(&self, coordinate: usize) -> Lanes {
        let index = self.index(coordinate);
        (self.state[index].p - self.channels[self.channel_of[index]].impulse) * self.modes[index].coupling
    }

    pub fn kinetic_energy(&self) -> Lanes {
        let mut sum = ZERO;
        for Channel { modes, impulse, .. } in &self.channels {
            for (state, &mobility) in self.state[modes.clone()].iter().zip(&self.mobility[modes.clone()]) {
                let p = state.p - *impulse;
                sum += p * p * mobility;
            }
        }
        sum * 0.5
    }

    pub fn potential_energy(&self) -> Lanes {
        let mut sum = ZERO;
        for ((state, mode), mobility) in self.state.iter().zip(&self.modes).zip(&self.mobility) {
            sum += state.x * state.x * (mode.frequency * mode.frequency / mobility);
        }
        sum * 0.5
    }
}
