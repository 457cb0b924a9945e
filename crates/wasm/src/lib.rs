//! The WebAssembly boundary: JSON to set a calculation up, then typed arrays in and out.
//!
//! A potential that is not finite throws the positions as a `Float64Array`, so that the caller can name the formula.

mod master;
mod mps;
mod number_basis;
mod quantum;
mod stationary;

use liouville_core::boltzmann::Boltzmann;
use liouville_core::ensemble::{Ensemble, Fault};
use liouville_core::{eigen, potential};
use wasm_bindgen::prelude::*;

/// Turns a panic into an exception with its message; otherwise the caller sees only "unreachable".
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("the kernel failed: {panic}"))));
}

/// The hash of the sources that this module was built from (scripts/source-hash.mjs).
#[wasm_bindgen(js_name = sourceHash)]
pub fn source_hash() -> String {
    option_env!("LIOUVILLE_SOURCE_HASH").unwrap_or_default().into()
}

fn thrown_fault(fault: Fault) -> JsValue {
    match fault {
        Fault::NotFinite(positions) => JsValue::from(positions),
        Fault::TooManyBranches(count) => JsValue::from(count),
    }
}

#[wasm_bindgen]
pub struct TrajectoryKernel(Ensemble);

#[wasm_bindgen]
impl TrajectoryKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsError> {
        Ensemble::new(serde_json::from_str(spec)?).map(Self).map_err(|message| JsError::new(&message))
    }

    pub fn series(&self) -> Vec<String> {
        self.0.series().to_vec()
    }

    pub fn snapshot(&self) -> Vec<String> {
        self.0.snapshot()
    }

    /// Gives the address, length and stride of the records, which stay in this module's memory until the next call.
    /// Too many branches throw their number.
    pub fn propagate(&mut self, samples: &[f64]) -> Result<Vec<usize>, JsValue> {
        let records = self.0.propagate(samples).map_err(thrown_fault)?;
        Ok(vec![records.values.as_ptr() as usize, records.values.len(), records.stride])
    }

    #[wasm_bindgen(js_name = canTally)]
    pub fn can_tally(&self) -> bool {
        self.0.can_tally()
    }

    /// Gives the address and length of the statistics, likewise.
    pub fn tally(&mut self, samples: &[f64], before: usize, scramble: Option<usize>) -> Result<Vec<usize>, JsValue> {
        let values = self.0.tally(samples, before, scramble).map_err(thrown_fault)?;
        Ok(vec![values.as_ptr() as usize, values.len()])
    }
}

#[wasm_bindgen]
pub struct BoltzmannKernel(Boltzmann);

#[wasm_bindgen]
impl BoltzmannKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsError> {
        Ok(Self(Boltzmann::new(serde_json::from_str(spec)?)))
    }

    pub fn weigh(&mut self, inputs: &[f64], count: usize) -> Vec<f64> {
        self.0.weigh(inputs, count)
    }
}

#[wasm_bindgen(js_name = scanPotential)]
pub fn scan_potential(spec: &str, geometry: &[f64], coordinate: usize, positions: &[f64]) -> Result<Vec<f64>, JsError> {
    Ok(potential::scan(&serde_json::from_str(spec)?, geometry, coordinate, positions))
}

/// The ascending eigenvalues, then the eigenvector of each.
#[wasm_bindgen(js_name = symmetricEigen)]
pub fn symmetric_eigen(matrix: &[f64], size: usize) -> Result<Vec<f64>, JsError> {
    let solved =
        eigen::symmetric_eigen(matrix, size).ok_or_else(|| JsError::new("the matrix could not be diagonalised"))?;
    Ok([solved.values, solved.vectors].concat())
}
