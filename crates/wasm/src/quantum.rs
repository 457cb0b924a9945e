//! The kernels that sample nothing: the grid, the packets, the hierarchy and the rates' phase integrals.

use liouville_core::failure::Failure;
use liouville_core::hierarchy::Hierarchy;
use liouville_core::packets::Packets;
use liouville_core::rates;
use liouville_core::wavepacket::Wavepacket;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct WavepacketKernel(Wavepacket);

/// An expected failure is thrown as a string of JSON.
pub(crate) fn thrown(failure: Failure) -> JsValue {
    serde_json::to_string(&failure).map_or_else(|error| JsError::from(error).into(), JsValue::from)
}

#[wasm_bindgen]
impl WavepacketKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsValue> {
        Wavepacket::new(serde_json::from_str(spec).map_err(JsError::from)?).map(Self).map_err(thrown)
    }

    pub fn advance(&mut self, duration: f64, pause: f64) -> Result<f64, JsValue> {
        self.0.advance(duration, pause).map_err(thrown)
    }

    pub fn work(&self) -> f64 {
        self.0.work()
    }

    pub fn save(&self) -> Vec<f64> {
        self.0.save()
    }

    pub fn restore(&mut self, saved: &[f64]) {
        self.0.restore(saved);
    }

    pub fn observe(&mut self, oversampling: usize) -> Vec<f64> {
        self.0.observe(oversampling)
    }

    pub fn respond(&self) -> Result<Vec<f64>, JsValue> {
        self.0.respond().map_err(thrown)
    }

    pub fn marginals(&mut self, coordinate: usize, oversampling: usize) -> Vec<f64> {
        self.0.marginals(coordinate, oversampling)
    }

    /// As JSON.
    pub fn names(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.names())?)
    }

    pub fn channels(&self) -> Vec<f64> {
        self.0.channels()
    }

    /// The present axes, as JSON.
    pub fn axes(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(self.0.axes())?)
    }

    #[wasm_bindgen(js_name = shortestStep)]
    pub fn shortest_step(&self) -> f64 {
        self.0.shortest_step()
    }
}

#[wasm_bindgen]
pub struct PacketsKernel(Packets);

#[wasm_bindgen]
impl PacketsKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsValue> {
        Packets::new(serde_json::from_str(spec).map_err(JsError::from)?).map(Self).map_err(thrown)
    }

    pub fn step(&mut self, step: f64) -> Result<(), JsValue> {
        self.0.step(step).map_err(thrown)
    }

    pub fn observe(&mut self) -> Result<Vec<f64>, JsValue> {
        self.0.observe().map_err(thrown)
    }

    pub fn marginals(&mut self, from: f64, width: f64, count: usize) -> Vec<f64> {
        self.0.marginals(from, width, count)
    }

    #[wasm_bindgen(js_name = phaseSpace)]
    pub fn phase_space(&self, positions: &[f64], momenta: &[f64]) -> Vec<f64> {
        self.0.phase_space(positions, momenta)
    }

    /// As JSON.
    pub fn names(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.names())?)
    }

    pub fn channels(&self) -> Vec<f64> {
        self.0.channels()
    }

    /// As JSON.
    pub fn health(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(self.0.health())?)
    }
}

#[wasm_bindgen]
pub struct HierarchyKernel(Hierarchy);

#[wasm_bindgen]
impl HierarchyKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsError> {
        Ok(Self(Hierarchy::new(serde_json::from_str(spec)?)))
    }

    pub fn advance(&mut self, span: f64) -> bool {
        self.0.advance(span)
    }

    pub fn density(&self, run: usize) -> Vec<f64> {
        self.0.density(run)
    }

    pub fn multiply(&mut self, operator: &[f64]) {
        self.0.multiply(operator);
    }

    pub fn respond(&mut self) -> Option<Vec<f64>> {
        self.0.respond()
    }

    pub fn auxiliaries(&self) -> usize {
        self.0.auxiliaries()
    }

    #[wasm_bindgen(js_name = shortestStep)]
    pub fn shortest_step(&self) -> f64 {
        self.0.shortest_step
    }
}

/// `points` alternates temperatures and gaps. `limits` holds the horizon and the most work.
#[wasm_bindgen(js_name = phaseIntegrals)]
pub fn phase_integrals(
    frequencies: &[f64],
    huang_rhys: &[f64],
    continuous: &[u8],
    classical_phase: bool,
    broadening: f64,
    limits: &[f64],
    points: &[f64],
) -> Vec<f64> {
    let (horizon, max_work, points) = (limits[0], limits[1], points.as_chunks().0);
    let spec = rates::PhaseSpec {
        frequencies,
        huang_rhys,
        continuous,
        classical_phase,
        broadening,
        horizon,
        max_work,
        points,
    };
    rates::phase_integrals(&spec).into_flattened()
}
