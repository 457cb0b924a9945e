//! Steps of a mean-field trajectory in a field. The field acts on its own in the middle of each, so h stays real.

use num_complex::Complex64;

use super::dipole::Dipole;
use super::levels::{Levels, Span};
use crate::lanes::{Complex, Lanes};
use crate::laser::Beams;
use crate::methods::mean_field::{AnyMeanField, MeanFieldMethod};
use crate::potential::Potential;

/// `steps` steps of `dt`, from the time `from` on.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub from: f64,
    pub dt: f64,
    pub steps: usize,
}

pub struct Stepper {
    pub method: Box<dyn MeanFieldMethod>,
    pub dipole: Dipole,
    /// Without them, the method turns its amplitudes by all of h.
    pub levels: Option<Levels>,
}

impl Stepper {
    /// Symmetric, so second order in the step, and unitary. Gives the photons taken from the probe.
    pub fn advance(&mut self, potential: &mut dyn Potential, beams: Beams, stretch: Stretch) -> Lanes {
        let Stretch { from, dt, steps } = stretch;
        let weight = self.method.weight();
        let mean_field = self.method.mean_field();
        let mut photons = Complex::ZERO;
        interact(&mut self.levels, mean_field, potential, 0.5 * dt);
        for step in 1..=steps {
            potential.drift(dt);
            let fields = beams.fields(from + (step as f64 - 0.5) * dt);
            apply_field(&mut self.levels, &mut self.dipole, mean_field.amplitudes(), fields, dt, &mut photons);
            interact(&mut self.levels, mean_field, potential, if step < steps { dt } else { 0.5 * dt });
        }
        (weight * photons).re
    }

    /// Runs `work` with `amplitudes` in the place of the method's own.
    pub fn on<T>(&mut self, amplitudes: &mut Vec<Complex>, work: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(self.method.mean_field().amplitudes(), amplitudes);
        let outcome = work(self);
        std::mem::swap(self.method.mean_field().amplitudes(), amplitudes);
        outcome
    }

    /// `Tr(dipole rho)`.
    pub fn polarization(&mut self) -> Lanes {
        let (weight, offset) = (self.method.weight(), self.method.offset());
        (weight * self.dipole.expectation(Complex64::ONE, self.method.mean_field().amplitudes(), offset)).re
    }
}

#[inline(always)]
fn interact(levels: &mut Option<Levels>, mean_field: &mut dyn AnyMeanField, potential: &mut dyn Potential, time: f64) {
    let Some(levels) = levels else {
        return mean_field.interact(potential, time);
    };
    levels.interact(potential, mean_field, time);
}

/// What the electrons do while the nuclei drift. Photons are counted by the mean of their rate before and after the
/// field's kick, without the mapping's offset, which cancels between opposite phases of the probe.
#[inline(never)]
fn apply_field(
    levels: &mut Option<Levels>,
    dipole: &mut Dipole,
    vectors: &mut [Complex],
    (field, probe): (Complex64, Complex64),
    dt: f64,
    photons: &mut Complex,
) {
    let mut evolve = |vectors: &mut [Complex], span| {
        if let Some(levels) = levels {
            levels.evolve(vectors, dt, span);
        }
    };
    if field == Complex64::ZERO && probe == Complex64::ZERO {
        return evolve(vectors, Span::Whole);
    }
    let mut count = |dipole: &Dipole, vectors: &[Complex]| {
        if probe != Complex64::ZERO {
            *photons += dipole.expectation(dipole.coupling.counter(probe) * (0.5 * dt), vectors, 0.0);
        }
    };
    evolve(vectors, Span::Half);
    count(dipole, vectors);
    dipole.turn(dipole.coupling.amplitude(field) * dt, vectors);
    count(dipole, vectors);
    evolve(vectors, Span::Half);
}
