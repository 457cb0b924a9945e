//! The start of a trajectory that stands for one element of the density matrix at a time.

use super::switching::Switching;
use crate::lanes::{Complex, load_complex};

/// `weight |ket><bra|`. Its sample holds the ket, the bra and the weight, all complex, then the generator's key.
pub struct Dyad(Vec<Complex>);

impl Dyad {
    pub fn new(states: usize) -> Self {
        Self(vec![Complex::ZERO; 2 * states + 1])
    }

    pub fn sample_length(&self) -> usize {
        2 * self.0.len() + 1
    }

    pub fn load(&mut self, lane: usize, sample: &[f64], switching: &mut Switching) {
        load_complex(&mut self.0, lane, sample);
        switching.load(lane, sample[2 * self.0.len()]);
    }

    /// The ket and the bra, end to end.
    pub fn vectors(&mut self) -> &mut [Complex] {
        let length = self.0.len() - 1;
        &mut self.0[..length]
    }

    pub fn weight(&self) -> Complex {
        self.0[self.0.len() - 1]
    }
}
