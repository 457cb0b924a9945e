//! The master equations.

use liouville_core::master::{Master, Record};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct MasterKernel(Master);

#[wasm_bindgen]
impl MasterKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsError> {
        let master = Master::new(&serde_json::from_str(spec)?);
        master.map(Self).ok_or_else(|| JsError::new("the matrix could not be diagonalised"))
    }

    pub fn advance(&mut self, steps: usize) {
        self.0.advance(steps);
    }

    pub fn density(&self) -> Vec<f64> {
        self.0.density()
    }

    /// The work, the stored numbers, the mixing and the flux.
    pub fn record(&self) -> Vec<f64> {
        let Record { work, stored, mixing, flux } = self.0.record;
        vec![work, stored, mixing, flux]
    }
}
