//! Moves every trajectory through the same stops in time.

use serde::Deserialize;

use super::{Block, Fault, Records};
use crate::lanes::{Lanes, WIDTH, ZERO};
use crate::light::Drive;

/// `ts/engine/engine.ts` describes each field.
#[derive(Clone, Deserialize)]
pub struct Schedule {
    legs: Vec<Leg>,
    tracked: Vec<usize>,
    #[serde(default, rename = "omitAdiabatic")]
    omit_adiabatic: bool,
    pub drive: Option<Box<Drive>>,
}

#[derive(Clone, Copy, Deserialize)]
struct Leg {
    step: f64,
    steps: usize,
    repeat: usize,
    action: Action,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Action {
    Output,
    Snapshot,
    Restart,
}

/// Writes one block's entries of consecutive rows.
struct Cursor(usize);

impl Cursor {
    #[inline(always)]
    fn write(&mut self, records: &mut Records, values: impl IntoIterator<Item = Lanes>) {
        for value in values {
            records.values[self.0..][..WIDTH].copy_from_slice(value.as_array());
            self.0 += records.stride;
        }
    }
}

impl Schedule {
    /// The step, and how many of them lead to each stop in turn.
    pub fn stretches(&self) -> impl Iterator<Item = (f64, usize)> {
        self.legs.iter().flat_map(|leg| std::iter::repeat_n((leg.step, leg.steps), leg.repeat))
    }

    fn count(&self, action: Action) -> usize {
        self.legs.iter().filter(|leg| leg.action == action).map(|leg| leg.repeat).sum()
    }

    /// Every series at each output; then at each snapshot every series, and each tracked position and momentum.
    pub fn rows(&self, block: &Block) -> usize {
        let series = block.observation.series.len();
        self.count(Action::Output) * series + self.count(Action::Snapshot) * (series + 2 * self.tracked.len())
    }

    pub fn run(&self, block: &mut Block, samples: &[&[f64]], records: &mut Records) -> Result<(), Fault> {
        block.observation.wants_adiabatic = !self.omit_adiabatic;
        let output_values = self.count(Action::Output) * block.observation.series.len() * records.stride;
        for (index, group) in samples.chunks(WIDTH).enumerate() {
            let (mut outputs, mut snapshots) = (Cursor(index * WIDTH), Cursor(output_values + index * WIDTH));
            // Spare lanes repeat a real sample, so they can meet no trouble of their own.
            for lane in 0..WIDTH {
                block.load(lane, group[lane % group.len()]);
            }
            block.begin(!ZERO)?;
            for leg in self.legs.iter().flat_map(|leg| std::iter::repeat_n(leg, leg.repeat)) {
                if leg.steps > 0 {
                    block.advance(leg.step, leg.steps)?;
                    block.observe(!ZERO);
                }
                let (series, nuclei) = (block.observation.series.iter().copied(), &block.potential);
                match leg.action {
                    Action::Output => outputs.write(records, series),
                    Action::Restart => block.restart(),
                    Action::Snapshot => {
                        let tracked = self.tracked.iter().flat_map(|&c| [nuclei.position(c), nuclei.momentum(c)]);
                        snapshots.write(records, series.chain(tracked));
                    }
                }
            }
            snapshots.write(records, block.health(ZERO));
        }
        Ok(())
    }
}
