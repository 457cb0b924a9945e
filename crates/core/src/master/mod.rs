//! Master equations that are local in time, for states in harmonic baths. All that they know of a bath is its
//! [`line_shape`] function, which they follow from one half step to the next.

mod forster;
mod line_shape;
mod redfield;

use num_complex::Complex64;
use serde::Deserialize;

use crate::laser::Drive;
use crate::surface::Element;
use forster::Forster;
use line_shape::{LineShape, Spectrum};
use redfield::Redfield;

/// The most that a step may be, times the fastest rate, once the rates are constant.
const SETTLED_DECAY: f64 = 0.02;

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "master.ts"))]
#[serde(rename_all = "kebab-case")]
pub enum Theory {
    Redfield,
    Forster,
}

/// The Hamiltonian gains the bath's force times `operator`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "master.ts"))]
#[serde(deny_unknown_fields)]
pub struct MasterBath {
    operator: Vec<Element>,
    /// Its place among the spectra. Independent baths may share one.
    spectrum: usize,
    /// The bath starts in equilibrium with this value of the operator.
    displacement: f64,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "master.ts", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct MasterSpec {
    theory: Theory,
    states: usize,
    /// Elements in one place add up, here and in the baths' operators.
    hamiltonian: Vec<Element>,
    spectra: Vec<Spectrum>,
    baths: Vec<MasterBath>,
    /// Row by row, as real and imaginary parts.
    density: Vec<[f64; 2]>,
    /// Förster's theory takes none.
    drive: Option<Drive>,
    step: f64,
}

/// What a run has cost, and how far it has strained Förster's theory.
#[derive(Default)]
pub struct Record {
    /// Complex multiplications.
    pub work: f64,
    /// Complex numbers that are kept of the past.
    pub stored: f64,
    /// The largest coherence that a population has brought about.
    pub mixing: f64,
    /// The most population that has gone from one state to another in unit time.
    pub flux: f64,
}

trait Equation {
    /// Moves the coefficients on by half a step, to `time`, where the line shapes already are.
    fn update(&mut self, time: f64, shapes: &[LineShape], record: &mut Record);
    /// Adds the rates of change to zeros.
    fn add_slopes(&mut self, values: &[Complex64], slopes: &mut [Complex64], record: &mut Record);
    /// In the diabatic basis, row by row.
    fn density(&self, values: &[Complex64]) -> Vec<Complex64>;
    /// The fastest rate, if the coefficients will change no more.
    fn settled_rate(&self) -> Option<f64> {
        None
    }
}

/// Row by row, with both triangles.
fn dense(elements: &[Element], states: usize) -> Vec<f64> {
    let mut matrix = vec![0.0; states * states];
    for &Element { row, column, value } in elements {
        matrix[row * states + column] += value;
        matrix[column * states + row] = matrix[row * states + column];
    }
    matrix
}

pub struct Master {
    equation: Box<dyn Equation>,
    shapes: Vec<LineShape>,
    step: f64,
    half_steps: f64,
    values: Vec<Complex64>,
    buffers: [Vec<Complex64>; 3],
    pub record: Record,
}

impl Master {
    /// `None` if the Hamiltonian cannot be diagonalised.
    pub fn new(spec: &MasterSpec) -> Option<Self> {
        let shapes: Vec<_> = spec.spectra.iter().map(|spectrum| LineShape::new(spectrum, 0.5 * spec.step)).collect();
        let density: Vec<_> = spec.density.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
        let (equation, values): (Box<dyn Equation>, _) = match spec.theory {
            Theory::Redfield => {
                let equation = Redfield::new(spec, &shapes)?;
                let values = equation.in_eigenbasis(&density);
                (Box::new(equation), values)
            }
            Theory::Forster => (Box::new(Forster::new(spec, &shapes, &density)), Forster::start(&density, spec.states)),
        };
        let buffers = [values.clone(), values.clone(), values.clone()];
        Some(Self { equation, shapes, step: spec.step, half_steps: 0.0, values, buffers, record: Record::default() })
    }

    /// Row by row, with the real and imaginary part of each element.
    pub fn density(&self) -> Vec<f64> {
        self.equation.density(&self.values).iter().flat_map(|value| [value.re, value.im]).collect()
    }

    pub fn advance(&mut self, steps: usize) {
        for done in 0..steps {
            if let Some(rate) = self.equation.settled_rate() {
                let span = (steps - done) as f64 * self.step;
                let count = (span * rate / SETTLED_DECAY).ceil().clamp(1.0, (steps - done) as f64);
                return (0..count as usize).for_each(|_| self.take_step(span / count, false));
            }
            self.take_step(self.step, true);
        }
    }

    /// The classical Runge-Kutta step, whose stages need the coefficients in the order of time.
    fn take_step(&mut self, step: f64, coefficients_change: bool) {
        let Self { equation, shapes, values, buffers: [stage, slopes, next], record, .. } = self;
        stage.copy_from_slice(values);
        next.copy_from_slice(values);
        for (index, (weight, reach)) in [(1.0, 0.5), (2.0, 0.5), (2.0, 1.0), (1.0, 0.0)].into_iter().enumerate() {
            if coefficients_change && index % 2 == 1 {
                self.half_steps += 1.0;
                let time = 0.5 * step * self.half_steps;
                shapes.iter_mut().for_each(|shape| shape.advance(time, record));
                equation.update(time, shapes, record);
            }
            slopes.fill(Complex64::ZERO);
            equation.add_slopes(stage, slopes, record);
            for (((stage, next), value), slope) in stage.iter_mut().zip(&mut *next).zip(&*values).zip(&*slopes) {
                *next += slope * (weight * step / 6.0);
                *stage = value + slope * (reach * step);
            }
        }
        values.copy_from_slice(next);
    }
}
