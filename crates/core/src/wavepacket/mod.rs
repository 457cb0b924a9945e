//! Exact quantum dynamics by the split-operator method (Feit, Fleck and Steiger 1982), on a grid that grows.
//!
//! Every step weighs the probability near the edges of each axis, in position and in momentum. When it passes
//! `edge_tolerance` the grid is widened or refined, which loses nothing.

mod absorber;
mod axis;
mod driven;
mod observables;
mod saved;
pub(crate) mod start;
pub(crate) mod surfaces;
mod wavefunction;

use num_complex::Complex64;
use serde::Deserialize;

use crate::electronic::Basis;
use crate::expectation::Projector;
use crate::failure::Failure;
use crate::laser::Drive;
use crate::names::{DIAGONAL_ENERGY, MeasuredNames, each_per_state};
use crate::observe::{ObservableSpec, standard_series};
use crate::potential::PotentialSpec;
use absorber::Absorber;
pub use axis::Axis;
use surfaces::GridSurfaces;
use wavefunction::{Edges, Wavefunction};

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "wavepacket.ts", optional_fields))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct WavepacketSpec {
    potential: PotentialSpec,
    /// The grid to start from. It grows when more than `edgeTolerance` of the probability nears an edge.
    axes: Vec<Axis>,
    packets: Vec<start::Packet>,
    /// A normalised ket in `basis`, as real and imaginary parts. States past its end start empty.
    amplitudes: Vec<[f64; 2]>,
    basis: Basis,
    max_step: f64,
    /// Walls are cut off at this plus a hundred times the kinetic energy of the fastest wave.
    energy_ceiling: f64,
    edge_tolerance: f64,
    max_points: usize,
    /// Of grid points times states times steps.
    max_work: f64,
    absorber: Option<absorber::AbsorberSpec>,
    drive: Option<Drive>,
    /// Each holds positions alone or momenta alone.
    #[serde(default)]
    #[cfg_attr(test, ts(as = "Option<Vec<ObservableSpec>>", optional))]
    observables: Vec<ObservableSpec<Projector>>,
    /// Adds the series `energy.diagonal`. Only for one axis.
    diagonal_energy: Option<bool>,
}

impl WavepacketSpec {
    /// Walls far above anything on the grid would only magnify rounding noise, so they are cut off.
    fn surfaces(&self, axes: &[Axis]) -> GridSurfaces {
        let fastest: f64 = axes.iter().map(Axis::largest_kinetic_energy).sum();
        GridSurfaces::new(
            &self.potential,
            axes,
            if axes.is_empty() { f64::MAX } else { self.energy_ceiling + 100.0 * fastest },
        )
    }
}

/// Larger kinetic phases in one step resonate with the splitting, and fill the fastest waves.
const LARGEST_KINETIC_PHASE: f64 = std::f64::consts::PI;

pub struct Wavepacket {
    spec: WavepacketSpec,
    psi: Wavefunction,
    surfaces: GridSurfaces,
    /// For measuring, with its oversampling.
    fine_surfaces: Option<(usize, GridSurfaces)>,
    absorber: Option<Absorber>,
    excitation: Option<driven::Excitation>,
    /// The same start under other pulses.
    other_runs: Vec<Wavepacket>,
    shortest_step: f64,
    /// Values on the grid, summed over the steps so far.
    work: f64,
}

impl Wavepacket {
    pub fn new(spec: WavepacketSpec) -> Result<Self, Failure> {
        let axes: Vec<Axis> = spec.axes.iter().map(Axis::with_fast_length).collect();
        let surfaces = spec.surfaces(&axes);
        let mut psi = Wavefunction::new(axes, surfaces.states);
        let WavepacketSpec { potential, packets, amplitudes, basis, .. } = &spec;
        let start = start::Start { potential, packets, amplitudes, basis: *basis };
        start::fill(&mut psi.values, &psi.axes, &surfaces, &start);
        surfaces.check_finite(&psi, spec.edge_tolerance)?;
        let absorber = spec.absorber.map(|absorber| Absorber::new(absorber, surfaces.states));
        Ok(Self {
            shortest_step: f64::INFINITY,
            work: 0.0,
            spec,
            psi,
            surfaces,
            fine_surfaces: None,
            absorber,
            excitation: None,
            other_runs: Vec::new(),
        }
        .with_drive())
    }

    pub fn axes(&self) -> &[Axis] {
        &self.psi.axes
    }

    pub fn shortest_step(&self) -> f64 {
        self.shortest_step
    }

    pub fn work(&self) -> f64 {
        self.work
    }

    /// Second order in the step, which is at most `max_step` and shrinks as the grid takes in faster waves.
    /// It pauses once its work has reached `pause`, and gives the time that is left.
    pub fn advance(&mut self, duration: f64, pause: f64) -> Result<f64, Failure> {
        let mut remaining = duration;
        while remaining > 0.0 && self.work < pause {
            let fastest = self.psi.axes.iter().map(Axis::largest_kinetic_energy).fold(0.0, f64::max);
            let steps = (remaining / self.spec.max_step.min(LARGEST_KINETIC_PHASE / fastest) - 1e-9).ceil().max(1.0);
            let dt = remaining / steps;
            self.shortest_step = self.shortest_step.min(dt);
            if self.work + steps * self.psi.values.len() as f64 > self.spec.max_work {
                return Err(Failure::GridTooLarge);
            }
            let until_pause = ((pause - self.work) / self.psi.values.len() as f64).ceil();
            let (taken, edges) = self.step_until_growth(dt, steps.min(until_pause) as usize)?;
            self.work += taken as f64 * self.psi.values.len() as f64;
            remaining = (steps - taken as f64) * dt;
            self.grow(&edges)?;
        }
        for run in &mut self.other_runs {
            run.advance(duration - remaining, f64::INFINITY)?;
        }
        Ok(remaining)
    }

    fn step_until_growth(&mut self, dt: f64, steps: usize) -> Result<(usize, Vec<Edges>), Failure> {
        let mut edges = self.psi.propagate_freely(0.5 * dt);
        let mut taken = 0;
        loop {
            taken += 1;
            self.surfaces.check_finite(&self.psi, self.spec.edge_tolerance)?;
            self.evolve(dt);
            if let Some(absorber) = &mut self.absorber {
                absorber.absorb(&mut self.psi, &self.surfaces, dt);
            }
            let last = taken == steps || self.grown_axes(&edges) != self.psi.axes;
            edges = self.psi.propagate_freely(if last { 0.5 * dt } else { dt });
            if last {
                return Ok((taken, edges));
            }
        }
    }

    fn grown_axes(&self, edges: &[Edges]) -> Vec<Axis> {
        let too_much = |probability: f64| probability > self.spec.edge_tolerance;
        let absorbing = self.spec.absorber.map(|absorber| absorber.coordinate);
        let grow = |(index, (axis, edges)): (usize, (&Axis, &Edges))| {
            if too_much(edges.fast) {
                axis.refined()
            } else if absorbing != Some(index) && (too_much(edges.low) || too_much(edges.high)) {
                axis.widened(too_much(edges.low), too_much(edges.high))
            } else {
                *axis
            }
        };
        self.psi.axes.iter().zip(edges).enumerate().map(grow).collect()
    }

    fn grow(&mut self, edges: &[Edges]) -> Result<(), Failure> {
        let axes = self.grown_axes(edges);
        if axes == self.psi.axes {
            return Ok(());
        }
        if axes.iter().map(|axis| axis.points as f64).product::<f64>() > self.spec.max_points as f64 {
            return Err(Failure::GridTooLarge);
        }
        self.psi.move_to(&axes);
        (self.surfaces, self.fine_surfaces) = (self.spec.surfaces(&axes), None);
        Ok(())
    }

    /// Hands `measure` the wavefunction on a grid that is `oversampling` times finer along each axis.
    fn measure<T>(
        &mut self,
        oversampling: usize,
        measure: impl FnOnce(&Wavefunction, &GridSurfaces, &WavepacketSpec) -> T,
    ) -> T {
        if oversampling == 1 {
            return measure(&self.psi, &self.surfaces, &self.spec);
        }
        let fine = self.psi.oversampled(oversampling);
        self.fine_surfaces.take_if(|(cached, _)| *cached != oversampling);
        let (_, surfaces) = self.fine_surfaces.get_or_insert_with(|| (oversampling, self.spec.surfaces(&fine.axes)));
        measure(&fine, surfaces, &self.spec)
    }

    pub fn names(&self) -> MeasuredNames {
        let (n, observables) = (self.surfaces.states, self.spec.observables.iter());
        let diagonal = (self.spec.diagonal_energy == Some(true)).then(|| DIAGONAL_ENERGY.into());
        let channels = [each_per_state(&["negative", "positive"], n), vec!["inside".into()]].concat();
        MeasuredNames {
            observe: standard_series(n)
                .into_iter()
                .chain(diagonal)
                .chain(observables.map(|each| each.name.clone()))
                .collect(),
            respond: self.response_names(),
            channels: if self.absorber.is_some() { channels } else { Vec::new() },
            marginals: each_per_state(&["density.diabatic", "density.adiabatic"], n),
            phase_space: Vec::new(),
        }
    }

    /// The standard series, the diagonal energy if it is asked for, then the observables.
    pub fn observe(&mut self, oversampling: usize) -> Vec<f64> {
        let n = self.surfaces.states;
        let kinetic = self.psi.kinetic_energy();
        let mut energy = kinetic;
        for point in 0..self.psi.points() {
            for state in 0..n {
                energy += self.surfaces.population(&self.psi.values, point, state) * self.surfaces.energy(point, state);
            }
        }
        let (adiabatic, means): (Vec<f64>, Vec<f64>) = self.measure(oversampling, |psi, surfaces, spec| {
            let total = |state| (0..psi.points()).map(|point| surfaces.population(&psi.values, point, state)).sum();
            let mean = |observable| observables::mean(observable, psi, surfaces, spec.edge_tolerance);
            ((0..n).map(total).collect(), spec.observables.iter().map(mean).collect())
        });
        let rho = |i, j| self.psi.state(i).iter().zip(self.psi.state(j)).map(|(a, b)| a * b.conj()).sum::<Complex64>();
        let mut series: Vec<f64> = (0..n).map(|i| rho(i, i).re).chain(adiabatic).collect();
        for i in 0..n {
            series.extend((i + 1..n).map(|j| rho(i, j)).flat_map(|coherence| [coherence.re, coherence.im]));
        }
        series.push(energy);
        if self.spec.diagonal_energy == Some(true) {
            let mut components = self.measure(oversampling, |psi, surfaces, _| observables::components(psi, surfaces));
            series.push(energy - kinetic + components.kinetic_energy());
        }
        series.extend(means);
        series
    }

    /// The probability in each cell of one oversampled axis: on each diabatic state, then on each adiabatic one.
    pub fn marginals(&mut self, coordinate: usize, oversampling: usize) -> Vec<f64> {
        self.measure(oversampling, |psi, surfaces, _| {
            let (n, points, cells) = (surfaces.states, psi.points(), psi.axes[coordinate].points);
            let mut marginals = vec![0.0; 2 * n * cells];
            for point in 0..points {
                let cell = axis::index_along(&psi.axes, coordinate, point);
                for state in 0..n {
                    marginals[state * cells + cell] += psi.values[state * points + point].norm_sqr();
                    marginals[(n + state) * cells + cell] += surfaces.population(&psi.values, point, state);
                }
            }
            marginals
        })
    }

    /// The share of each adiabatic state that has left on the negative side, then on the positive side, then the
    /// probability that is still inside. Empty without an absorber.
    pub fn channels(&self) -> Vec<f64> {
        self.absorber.as_ref().map_or_else(Vec::new, |absorber| absorber.channels(&self.psi, &self.surfaces))
    }
}
