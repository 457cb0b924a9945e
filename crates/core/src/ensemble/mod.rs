//! Runs batches of samples and records what each trajectory did.

mod block;
mod dynamics;
mod scattering;
mod tally;
mod trees;

use serde::Deserialize;

use crate::electronic::{Basis, StartBasis};
use crate::lanes::{Lanes, WIDTH};
use crate::laser::Drive;
use crate::methods::{MethodSpec, Propagator, branching, driven};
use crate::observe::{ObservableSpec, Observables, Observation, OperatorElement, Sums, names};
use crate::potential::{Potential, PotentialSpec};
use block::Block;
pub use block::HEALTH_ROWS;
use tally::Tally;
use trees::{TREE_SERIES, Trees};

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts", optional_fields))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct EnsembleSpec {
    potential: PotentialSpec,
    method: MethodSpec,
    /// The basis of the samples' amplitudes.
    basis: Basis,
    /// Fixes the signs of an adiabatic `basis`: for each state, counted by energy, the diabatic component that is not
    /// negative at the start.
    positive_components: Option<Vec<usize>>,
    schedule: Schedule,
    /// For a weighted method: adds the real and imaginary part of the trace of this times the density.
    operator: Option<Vec<OperatorElement>>,
    /// For a dynamics schedule. They end the series.
    observables: Option<Vec<ObservableSpec>>,
    /// For a dynamics schedule: the sizes of consecutive groups of states, which the diabatic series count as one.
    groups: Option<Vec<usize>>,
}

impl EnsembleSpec {
    fn drive(&self) -> Option<&Drive> {
        match &self.schedule {
            Schedule::Dynamics(schedule) => schedule.drive.as_deref(),
            Schedule::Scattering(_) => None,
        }
    }

    fn observables(&self) -> &[ObservableSpec] {
        self.observables.as_deref().unwrap_or_default()
    }

    /// With the names of its series.
    fn block<P: Propagator + ?Sized>(
        &self,
        potential: Box<dyn Potential>,
        propagator: Box<P>,
    ) -> Result<(Block<P>, Vec<String>), String> {
        let manifolds = self.drive().and_then(|drive| drive.manifolds.as_ref());
        let states = manifolds.map_or(potential.hamiltonian().states(), Vec::len);
        let drive_series = self.drive().map(Drive::series).unwrap_or_default();
        let (mut observation, series) =
            Observation::new(states, propagator.own_series(), self.operator.clone(), drive_series);
        if matches!(&self.schedule, Schedule::Dynamics(schedule) if schedule.omit_adiabatic) {
            let mut factors = self.observables().iter().flat_map(|observable| &observable.factor);
            observation.wants_adiabatic = factors.any(|factor| factor.starts_with("population.adiabatic."));
        }
        if self.groups.as_ref().is_some_and(|sizes| sizes.contains(&0) || sizes.iter().sum::<usize>() != states) {
            return Err(format!("the groups must share out the {states} states"));
        }
        let sums = Sums::new(series, self.groups.as_deref());
        let observables = Observables::new(self.observables(), &sums)?;
        let rows = self.groups.is_some().then_some(sums.rows);
        Ok((Block::new(potential, propagator, observation, observables, rows), sums.names))
    }
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "ensemble.ts"))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
enum Schedule {
    Dynamics(dynamics::Schedule),
    Scattering(scattering::Schedule),
}

#[derive(Debug)]
pub enum Fault {
    /// The potential or its gradient was not finite at these positions.
    NotFinite(Vec<f64>),
    /// A trajectory with this many branches passed its limit, or that of the memory.
    TooManyBranches(usize),
}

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

/// Where trajectories that move in step leave their rows.
trait Sink {
    /// Takes rows from `row` on, for the block that begins with trajectory `first` of the batch.
    fn write(&mut self, first: usize, row: usize, values: &[Lanes]);
}

impl Sink for Records {
    fn write(&mut self, first: usize, row: usize, values: &[Lanes]) {
        for (row, value) in (row..).zip(values) {
            self.values[row * self.stride + first..][..WIDTH].copy_from_slice(value.as_array());
        }
    }
}

enum Runner {
    Single(Block),
    Branching(Trees),
}

pub struct Ensemble {
    runner: Runner,
    schedule: Schedule,
    series: Vec<String>,
    records: Records,
    tally: Tally,
}

impl Ensemble {
    pub fn new(spec: EnsembleSpec) -> Result<Self, String> {
        let potential = spec.potential.build();
        let states = potential.hamiltonian().states();
        let positive_components = spec.positive_components.clone().unwrap_or_default();
        let basis = StartBasis { kind: spec.basis, positive_components };
        let (runner, mut series) = if let MethodSpec::Branching(options) = &spec.method {
            let propagator = branching::build(potential.as_ref(), &basis, options);
            let (block, mut series) = spec.block(potential, propagator)?;
            // A branch's squared weight does not add up over branches.
            series.pop();
            (Runner::Branching(Trees::new(block, options.max_branches)), series)
        } else {
            let propagator = match spec.drive() {
                Some(drive) => driven::build(&spec.potential, &spec.method, &basis, drive),
                None => spec.method.build(potential.as_ref(), &basis),
            };
            let (block, series) = spec.block(potential, propagator)?;
            (Runner::Single(block), series)
        };
        if let Schedule::Scattering(_) = spec.schedule {
            if !spec.observables().is_empty() {
                return Err("a scattering schedule takes no observables".into());
            }
            series = scattering::channels(states);
        }
        if let Runner::Branching(_) = runner {
            series.extend(names(&TREE_SERIES));
        }
        series.extend(spec.observables().iter().map(|observable| observable.name.clone()));
        Ok(Self { runner, schedule: spec.schedule, series, records: Records::default(), tally: Tally::default() })
    }

    /// The names of the rows of one output.
    pub fn series(&self) -> &[String] {
        &self.series
    }

    /// The names of the rows of one snapshot.
    pub fn snapshot(&self) -> Vec<String> {
        let mut rows = self.series.clone();
        if let Schedule::Dynamics(schedule) = &self.schedule {
            rows.extend(schedule.tracked_rows());
        }
        rows
    }

    fn rows(&self) -> usize {
        match &self.schedule {
            Schedule::Dynamics(schedule) => schedule.rows(self.series.len()),
            Schedule::Scattering(_) => self.series.len(),
        }
    }

    /// A sample holds the positions, the momenta, and what the method takes.
    pub fn sample_length(&self) -> usize {
        match &self.runner {
            Runner::Single(block) => block.sample_length(),
            Runner::Branching(trees) => trees.sample_length(),
        }
    }

    /// Runs the samples, which stand end to end. The schedule's rows come first, then [`HEALTH_ROWS`] more.
    pub fn propagate(&mut self, samples: &[f64]) -> Result<&Records, Fault> {
        let samples: Vec<&[f64]> = samples.chunks_exact(self.sample_length()).collect();
        let rows = self.rows();
        let records = &mut self.records;
        records.stride = samples.len().next_multiple_of(WIDTH);
        records.values.resize((rows + HEALTH_ROWS) * records.stride, 0.0);
        match (&mut self.runner, &self.schedule) {
            (Runner::Single(block), Schedule::Dynamics(schedule)) => schedule.run(block, &samples, records)?,
            (Runner::Single(block), Schedule::Scattering(schedule)) => schedule.run(block, &samples, records)?,
            (Runner::Branching(trees), schedule) => trees.run(schedule, rows, &samples, records)?,
        }
        Ok(records)
    }

    /// Whether it has [`Self::tally`]: its trajectories must move in step.
    pub fn can_tally(&self) -> bool {
        matches!((&self.runner, &self.schedule), (Runner::Single(_), Schedule::Dynamics(_)))
    }

    /// As [`Self::propagate`], but keeps only the statistics of the rows, together with those of `before` earlier samples.
    /// Given the `scramble` of the first of all these, it also sums over each scramble.
    pub fn tally(&mut self, samples: &[f64], before: usize, scramble: Option<usize>) -> Result<&[f64], Fault> {
        let samples: Vec<&[f64]> = samples.chunks_exact(self.sample_length()).collect();
        let (Runner::Single(block), Schedule::Dynamics(schedule)) = (&mut self.runner, &self.schedule) else {
            panic!("only trajectories that move in step can be tallied");
        };
        self.tally.expect(schedule.rows(self.series.len()) + HEALTH_ROWS, before, samples.len(), scramble);
        schedule.run(block, &samples, &mut self.tally)?;
        Ok(&self.tally.values)
    }
}
