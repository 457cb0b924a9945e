//! Observes every trajectory at equally spaced times.

use serde::Deserialize;

use super::{Block, Fault, Records};
use crate::lanes::{Lanes, WIDTH, ZERO};

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Schedule {
    step: f64,
    steps_between_points: usize,
    points: usize,
}

impl Schedule {
    /// Every series at the first time, then at the second, and so on.
    pub fn rows(&self, block: &Block) -> usize {
        self.points * block.observation.series.len()
    }

    pub fn run(&self, block: &mut Block, samples: &[&[f64]], records: &mut Records) -> Result<(), Fault> {
        for (index, group) in samples.chunks(WIDTH).enumerate() {
            let mut rows = records.values.chunks_exact_mut(records.stride);
            let mut record = |values: &[Lanes]| {
                for (value, row) in values.iter().zip(&mut rows) {
                    row[index * WIDTH..][..WIDTH].copy_from_slice(value.as_array());
                }
            };
            // Spare lanes repeat a real sample, so they can meet no trouble of their own.
            for lane in 0..WIDTH {
                block.load(lane, group[lane % group.len()]);
            }
            block.begin(!ZERO)?;
            record(&block.observation.series);
            for _ in 1..self.points {
                block.advance(self.step, self.steps_between_points)?;
                block.observe(!ZERO);
                record(&block.observation.series);
            }
            record(&block.health(ZERO));
        }
        Ok(())
    }
}
