//! What the pulses add to h during one step, as a real matrix.
//!
//! Under the rotating wave the sum of the pulses is `E = s exp(i angle)` with a real `s`. In the frame
//! `psi = exp(i angle N) chi`, where `N` counts photons, the Hamiltonian is `h - s dipole + (d angle / dt) N`. So a frame
//! that follows the field's own phase keeps the matrix real for any phases and carriers.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::laser::{Coupling, Laser, Pulse, Transition};

/// A frame that lags by less has only been rounded, which must not turn states that are nearly degenerate.
const ROUNDING: f64 = 1e-9;
/// Over the peak coupling. On exact resonance the faintest field would turn the states by 45 degrees at once, and no
/// overlap could tell which is which. This lets them part and return gradually within the pulse's reach.
const DETUNING: f64 = 1e-6;

#[derive(Clone)]
pub struct Light {
    pub pulses: Vec<Pulse>,
    /// Those that act in the present step, the strongest first.
    acting: Vec<Pulse>,
    /// The elements of the dipole and of `N`, row by row.
    operators: Vec<(f64, f64)>,
    /// Of the dipole's elements.
    largest: f64,
    /// Of each state. Empty without the rotating wave, where the frame is the laboratory's.
    photons: Vec<f64>,
    /// Of the frame, which rests between pulses.
    pub angle: f64,
    pub matrix: Vec<f64>,
}

impl Light {
    pub fn new(laser: &Laser, states: usize) -> Self {
        let photons: Vec<f64> = laser.excitations.iter().flatten().map(|&count| count.into()).collect();
        let mut operators = vec![(0.0, 0.0); states * states];
        for Transition { upper, lower, value } in Coupling::new(laser, states).transitions {
            operators[upper * states + lower].0 += value;
            operators[lower * states + upper].0 += value;
        }
        for (state, &count) in photons.iter().enumerate() {
            operators[state * (states + 1)].1 = count;
        }
        Self {
            pulses: laser.pulses.clone(),
            acting: Vec::new(),
            largest: operators.iter().fold(0.0, |largest: f64, (dipole, _)| largest.max(dipole.abs())),
            operators,
            photons,
            angle: 0.0,
            matrix: vec![0.0; states * states],
        }
    }

    /// Finds the pulses that act at `time`, and tells whether there are any.
    pub fn select(&mut self, time: f64) -> bool {
        self.acting.clear();
        self.acting.extend(self.pulses.iter().filter(|pulse| pulse.acts_at(time)));
        for other in 1..self.acting.len() {
            if self.acting[other].envelope(time) > self.acting[0].envelope(time) {
                self.acting.swap(0, other);
            }
        }
        !self.acting.is_empty()
    }

    /// The phase of the selected pulses' sum.
    pub fn phase(&self, time: f64) -> f64 {
        if let [pulse] = self.acting[..] {
            return pulse.phase(time);
        }
        let field = |pulse: &Pulse| Complex64::from_polar(pulse.envelope(time), pulse.phase(time));
        self.acting.iter().map(field).sum::<Complex64>().arg()
    }

    /// `exp(i angle N)` on one state.
    pub fn turn(&self, state: usize, angle: f64) -> Complex64 {
        let photons = self.photons.get(state).filter(|&&photons| photons != 0.0);
        photons.map_or(Complex64::ONE, |photons| Complex64::cis(angle * photons))
    }

    /// Sets `matrix` to the selected pulses' field in the middle of a step, and turns the frame to the step's end.
    pub fn step(&mut self, from: f64, dt: f64) {
        let (middle, mut frame, mut terms, mut shift) = (from + 0.5 * dt, 0.0, 2.0, 0.0);
        if !self.photons.is_empty() {
            let Pulse { frequency: carrier, strength, .. } = self.acting[0];
            let lag = self.phase(from + dt) - (self.angle - carrier * dt);
            // Half a turn is a change of sign in `s`, as where two pulses cancel.
            let lag = lag - PI * (lag / PI).round_ties_even();
            let frequency = if lag.abs() < ROUNDING { carrier } else { carrier - lag / dt };
            (frame, terms) = (self.angle - 0.5 * frequency * dt, 1.0);
            shift = DETUNING * strength * self.largest - frequency;
            self.angle += lag - carrier * dt;
        }
        let in_frame = |pulse: &Pulse| pulse.envelope(middle) * (pulse.phase(middle) - frame).cos();
        let field = terms * self.acting.iter().map(in_frame).sum::<f64>();
        for (element, &(dipole, photons)) in self.matrix.iter_mut().zip(&self.operators) {
            *element = shift * photons - field * dipole;
        }
    }
}
