//! Moves every trajectory through the same stops in time.

use serde::Deserialize;

use super::{Block, Fault, Sink};
use crate::lanes::{Lanes, WIDTH, ZERO};
use crate::laser::Drive;

/// Records the series at each output in turn. Then follows, for each snapshot, the series and the position and momentum
/// of each `tracked` coordinate.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts", rename = "DynamicsSpec", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Schedule {
    legs: Vec<Leg>,
    tracked: Vec<usize>,
    /// The adiabatic populations will not be read, so a method may save itself their eigenvectors.
    #[serde(default, rename = "omitAdiabatic")]
    #[cfg_attr(test, ts(as = "Option<bool>"))]
    pub omit_adiabatic: bool,
    /// For Ehrenfest's method, the mapping methods, and hopping among adiabatic states.
    pub drive: Option<Box<Drive>>,
}

/// Takes `steps` steps and then acts, `repeat` times over.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts"))]
#[serde(deny_unknown_fields)]
struct Leg {
    step: f64,
    steps: usize,
    repeat: usize,
    action: Action,
}

/// At a `restart`, a method that draws anew at set times does so.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts"))]
#[serde(rename_all = "kebab-case")]
enum Action {
    Output,
    Snapshot,
    Restart,
}

impl Schedule {
    /// The step, and how many of them lead to each stop in turn.
    pub fn stretches(&self) -> impl Iterator<Item = (f64, usize)> {
        self.legs.iter().flat_map(|leg| std::iter::repeat_n((leg.step, leg.steps), leg.repeat))
    }

    fn count(&self, action: Action) -> usize {
        self.legs.iter().filter(|leg| leg.action == action).map(|leg| leg.repeat).sum()
    }

    /// The rows that a snapshot has after the series.
    pub fn tracked_rows(&self) -> impl Iterator<Item = String> {
        self.tracked.iter().flat_map(|c| [format!("position.{c}"), format!("momentum.{c}")])
    }

    /// For so many series.
    pub fn rows(&self, series: usize) -> usize {
        self.count(Action::Output) * series + self.count(Action::Snapshot) * (series + 2 * self.tracked.len())
    }

    pub(super) fn run(&self, block: &mut Block, samples: &[&[f64]], sink: &mut dyn Sink) -> Result<(), Fault> {
        let output_rows = self.count(Action::Output) * (block.series().len() + block.observables.values.len());
        for (index, group) in samples.chunks(WIDTH).enumerate() {
            let (mut output_row, mut snapshot_row) = (0, output_rows);
            let mut write = |row: &mut usize, values: &[Lanes]| {
                sink.write(index * WIDTH, *row, values);
                *row += values.len();
            };
            // Spare lanes repeat a real sample, so that they raise no fault of their own.
            for lane in 0..WIDTH {
                block.load(lane, group[lane % group.len()]);
            }
            block.begin(!ZERO)?;
            for leg in self.legs.iter().flat_map(|leg| std::iter::repeat_n(leg, leg.repeat)) {
                if leg.steps > 0 {
                    block.advance(leg.step, leg.steps)?;
                    block.observe(!ZERO);
                }
                let row = match leg.action {
                    Action::Output => &mut output_row,
                    Action::Snapshot => &mut snapshot_row,
                    Action::Restart => {
                        block.restart();
                        continue;
                    }
                };
                write(row, block.series());
                if !block.observables.values.is_empty() {
                    write(row, &block.observables.values);
                }
                if leg.action == Action::Snapshot {
                    for &coordinate in &self.tracked {
                        write(row, &[block.potential.position(coordinate), block.potential.momentum(coordinate)]);
                    }
                }
            }
            write(&mut snapshot_row, &block.health(ZERO));
        }
        Ok(())
    }
}
