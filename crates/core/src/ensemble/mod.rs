//! Runs batches of samples and records what each trajectory did.

mod block;
mod dynamics;
mod scattering;

use serde::Deserialize;

use crate::electronic::Basis;
use crate::lanes::WIDTH;
use crate::methods::{MethodSpec, OperatorElement};
use crate::potential::PotentialSpec;
use block::Block;
pub use block::HEALTH_ROWS;

/// `ts/engine/engine.ts` describes each field.
#[derive(Clone, Deserialize)]
pub struct EnsembleSpec {
    potential: PotentialSpec,
    method: MethodSpec,
    basis: Basis,
    schedule: Schedule,
    operator: Option<Vec<OperatorElement>>,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Schedule {
    Dynamics(dynamics::Schedule),
    Scattering(scattering::Schedule),
}

/// The potential or its gradient was not finite at these positions.
#[derive(Debug)]
pub struct Fault(pub Vec<f64>);

/// One row for each recorded quantity, with one entry for each trajectory. Rows are padded to whole blocks.
#[derive(Default)]
pub struct Records {
    pub values: Vec<f64>,
    pub stride: usize,
}

impl Records {
    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.stride..][..self.stride]
    }
}

pub struct Ensemble {
    block: Block,
    schedule: Schedule,
    records: Records,
}

impl Ensemble {
    pub fn new(spec: EnsembleSpec) -> Self {
        let potential = spec.potential.build();
        let propagator = spec.method.build(potential.as_ref(), spec.basis);
        Self {
            block: Block::new(potential, propagator, spec.operator),
            schedule: spec.schedule,
            records: Records::default(),
        }
    }

    /// A sample holds the positions, the momenta, and what the method takes.
    pub fn sample_length(&self) -> usize {
        self.block.sample_length()
    }

    /// Runs the samples, which stand end to end. The schedule's rows come first, then [`HEALTH_ROWS`] more.
    pub fn propagate(&mut self, samples: &[f64]) -> Result<&Records, Fault> {
        let samples: Vec<&[f64]> = samples.chunks_exact(self.sample_length()).collect();
        let rows = match &self.schedule {
            Schedule::Dynamics(schedule) => schedule.rows(&self.block),
            Schedule::Scattering(schedule) => schedule.rows(&self.block),
        };
        self.records.stride = samples.len().next_multiple_of(WIDTH);
        self.records.values.resize((rows + HEALTH_ROWS) * self.records.stride, 0.0);
        match &self.schedule {
            Schedule::Dynamics(schedule) => schedule.run(&mut self.block, &samples, &mut self.records)?,
            Schedule::Scattering(schedule) => schedule.run(&mut self.block, &samples, &mut self.records)?,
        }
        Ok(&self.records)
    }
}
