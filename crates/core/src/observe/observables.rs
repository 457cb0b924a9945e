//! Functions of the nuclei, each weighted by an electronic series.

use std::ops::Range;

use serde::Deserialize;

use super::{Formula, FormulaSpec, Observation, Sums, sum};
use crate::lanes::{Lanes, ZERO};
use crate::nuclei::Nuclei;

/// Adds the series `name`: a formula of the nuclei, times a weight. It is NaN where the formula is not finite.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "tape.ts", concrete(Factor = String)))]
#[serde(deny_unknown_fields)]
pub struct ObservableSpec<Factor = String> {
    pub name: String,
    pub formula: FormulaSpec,
    /// The series that is the weight. Without it, the weight is the trace of the density matrix.
    #[cfg_attr(test, ts(as = "Option<String>", optional))]
    pub factor: Option<Factor>,
}

pub struct Observables {
    /// Each with the rows of its factor.
    formulas: Vec<(Formula, Option<Range<usize>>)>,
    pub values: Vec<Lanes>,
}

impl Observables {
    /// Any of the `series` may be a factor.
    pub fn new(specs: &[ObservableSpec], series: &Sums) -> Result<Self, String> {
        let mut formulas = Vec::new();
        for ObservableSpec { name, formula, factor } in specs {
            let row = |factor: &String| {
                let row = series.names.iter().position(|known| known == factor);
                row.map(|row| series.rows[row].clone()).ok_or_else(|| {
                    format!("the factor {factor} of the observable {name} is not a series of this method")
                })
            };
            formulas.push((Formula::new(formula), factor.as_ref().map(row).transpose()?));
        }
        Ok(Self { formulas, values: vec![ZERO; specs.len()] })
    }

    /// Adds the contribution of `part`, a density matrix or some of its elements, whose nuclei are `nuclei`.
    pub fn add(&mut self, nuclei: &dyn Nuclei, part: &Observation) {
        for ((formula, factor), total) in self.formulas.iter_mut().zip(&mut self.values) {
            let value = formula.evaluate(|c| nuclei.position(c), |c| nuclei.momentum(c));
            // The last term turns an infinity into NaN.
            *total += value * factor.as_ref().map_or(part.trace, |rows| sum(&part.series, rows)) + value * 0.0;
        }
    }
}
