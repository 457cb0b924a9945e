//! The WebAssembly boundary: JSON to set a calculation up, then typed arrays in and out.
//!
//! A potential that is not finite throws the positions as a `Float64Array`, so that the caller can name the formula.

use liouville_core::boltzmann::Boltzmann;
use liouville_core::ensemble::{Ensemble, Fault};
use liouville_core::hierarchy::Hierarchy;
use liouville_core::packets::{self, Packets};
use liouville_core::wavepacket::{Failure, Wavepacket};
use liouville_core::{eigen, potential, rates};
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
        Ok(Self(Ensemble::new(serde_json::from_str(spec)?)))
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
    pub fn tally(&mut self, samples: &[f64], before: usize) -> Result<Vec<usize>, JsValue> {
        let values = self.0.tally(samples, before).map_err(thrown_fault)?;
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

#[wasm_bindgen]
pub struct WavepacketKernel(Wavepacket);

/// A grid past its limit throws `null`.
fn thrown(failure: Failure) -> JsValue {
    match failure {
        Failure::GridTooLarge => JsValue::NULL,
        Failure::Fault(positions) => positions.into(),
    }
}

#[wasm_bindgen]
impl WavepacketKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsValue> {
        Wavepacket::new(serde_json::from_str(spec).map_err(JsError::from)?).map(Self).map_err(thrown)
    }

    pub fn advance(&mut self, duration: f64) -> Result<(), JsValue> {
        self.0.advance(duration).map_err(thrown)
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

/// Packets that cannot go on throw a number: the position where the surfaces are too rough, or else NaN.
fn thrown_by_packets(failure: packets::Failure) -> JsValue {
    match failure {
        packets::Failure::Fault(position) => vec![position].into(),
        packets::Failure::TooRough(position) => position.into(),
        packets::Failure::Diverged => f64::NAN.into(),
    }
}

#[wasm_bindgen]
impl PacketsKernel {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str) -> Result<Self, JsValue> {
        Packets::new(serde_json::from_str(spec).map_err(JsError::from)?).map(Self).map_err(thrown_by_packets)
    }

    pub fn step(&mut self, step: f64) -> Result<(), JsValue> {
        self.0.step(step).map_err(thrown_by_packets)
    }

    pub fn observe(&mut self) -> Result<Vec<f64>, JsValue> {
        self.0.observe().map_err(thrown_by_packets)
    }

    pub fn marginals(&mut self, from: f64, width: f64, count: usize) -> Vec<f64> {
        self.0.marginals(from, width, count)
    }

    #[wasm_bindgen(js_name = phaseSpace)]
    pub fn phase_space(&self, positions: &[f64], momenta: &[f64]) -> Vec<f64> {
        self.0.phase_space(positions, momenta)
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

    pub fn density(&self) -> Vec<f64> {
        self.0.density()
    }

    pub fn auxiliaries(&self) -> usize {
        self.0.auxiliaries()
    }

    pub fn work(&self) -> f64 {
        self.0.work
    }

    #[wasm_bindgen(js_name = shortestStep)]
    pub fn shortest_step(&self) -> f64 {
        self.0.shortest_step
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
