//! Takes a copy of one trajectory back to the minimum of a gap, and on again on the other state.

use super::parabola::Parabola;
use crate::electronic::Surfaces;
use crate::lanes::{Lanes, ZERO, get, splat};
use crate::potential::Potential;
use crate::size::Size;

/// The share of the trajectory's own `Z Z''`, and of a doubtful `Z^2`, that a straight line must show too.
const STRAIGHT_SHARE: f64 = 0.5;
/// How far that line reaches to each side, in steps.
const REACH: f64 = 0.25;

/// A minimum of the gap between slot 0 and `target`, `ago` before the end of a step of `dt`.
pub struct Minimum {
    pub lane: usize,
    pub target: usize,
    pub ago: f64,
    pub dt: f64,
    /// The trajectory's `Z Z''`.
    pub curvature: f64,
    /// The squared gap that the trajectory's parabola gave, where it may be no more than that parabola's error; else 0.
    pub doubtful: f64,
    /// What the change of slot takes from the kinetic energy there.
    pub cost: f64,
}

/// Only the lane of the minimum has a meaning here.
pub struct Replay<S> {
    size: S,
    pub potential: Box<dyn Potential>,
    surfaces: Surfaces<S>,
    weights: Vec<Lanes>,
}

impl<S: Size> Replay<S> {
    pub fn new(size: S, potential: &dyn Potential) -> Self {
        let weights = potential.hamiltonian().new_weights();
        Self { size, potential: potential.duplicate(), surfaces: Surfaces::new(size), weights }
    }

    /// The midpoint rule, since at a narrow crossing the force at the minimum belongs to neither side.
    fn travel(&mut self, state: usize, time: f64) {
        self.potential.drift(0.5 * time);
        self.surfaces.update(self.potential.hamiltonian());
        self.surfaces.weigh_pair(self.potential.hamiltonian(), state, state, &mut self.weights);
        self.potential.kick(&self.weights, splat(time));
        self.potential.drift(0.5 * time);
    }

    fn rewind(&mut self, potential: &dyn Potential, surfaces: &Surfaces<S>, time: f64) {
        self.potential.copy_nuclei(potential, !ZERO);
        self.surfaces.clone_from(surfaces);
        self.travel(0, -time);
    }

    fn positions(&self, lane: usize) -> Vec<f64> {
        (0..self.potential.coordinates()).map(|c| get(&self.potential.position(c), lane)).collect()
    }

    /// The energies at three points of the tangent to the path, `time` apart. The tangent comes from two more drifts
    /// of `back`, the length of the last, which a bath has its factors for.
    fn energies_along_tangent(&mut self, lane: usize, time: f64, back: f64) -> [Vec<f64>; 3] {
        let middle = self.positions(lane);
        let [near, far] = [(); 2].map(|()| {
            self.potential.drift(-back);
            self.positions(lane)
        });
        let velocity = |c: usize| (3.0 * middle[c] - 4.0 * near[c] + far[c]) / (2.0 * back);
        let momenta = vec![0.0; middle.len()];
        [-time, 0.0, time].map(|time| {
            let point: Vec<f64> = (0..middle.len()).map(|c| middle[c] + time * velocity(c)).collect();
            self.potential.place(lane, &point, &momenta);
            self.potential.evaluate();
            self.surfaces.update(self.potential.hamiltonian());
            (0..self.size.get()).map(|a| get(&self.surfaces.energy(a), lane)).collect()
        })
    }

    /// Whether the two states themselves make the minimum. One that the nuclei make by turning round is absent from a
    /// straight line. One that a state in between makes, by repelling either of the two, bends that state more than the gap.
    pub fn is_crossing(&mut self, potential: &dyn Potential, surfaces: &Surfaces<S>, minimum: &Minimum) -> bool {
        let &Minimum { lane, target, ago, dt, curvature, doubtful, .. } = minimum;
        self.rewind(potential, surfaces, ago);
        let energies = self.energies_along_tangent(lane, REACH * dt, 0.5 * ago);
        let gap = |e: &[f64]| (e[target] - e[0]).abs();
        let bend = |of: &dyn Fn(&[f64]) -> f64| of(&energies[0]) - 2.0 * of(&energies[1]) + of(&energies[2]);
        let straight = Parabola::new([0, 1, 2].map(|point| splat(gap(&energies[point]))), [REACH * dt; 2]);
        let repels = |other: usize| {
            let height = |e: &[f64]| e[other] - 0.5 * (e[0] + e[target]);
            height(&energies[1]).abs() < 0.5 * gap(&energies[1]) && bend(&height).abs() > bend(&gap)
        };
        get(&straight.curvature, 0) > STRAIGHT_SHARE * curvature
            && get(&straight.minimum(), 0) >= STRAIGHT_SHARE * doubtful
            && (get(&straight.time_since_minimum(), 0) - REACH * dt).abs() < dt
            && !(1..self.size.get()).any(|other| other != target && repels(other))
    }

    /// Scales all momenta to take `cost` from the kinetic energy, if there is so much.
    fn pay(&mut self, lane: usize, cost: f64) -> bool {
        let ratio = 1.0 - cost / get(&self.potential.kinetic_energy(), lane);
        let can = ratio >= 0.0 && ratio.is_finite();
        if can {
            self.potential.scale_momenta(splat(ratio.sqrt()));
        }
        can
    }

    /// Brings the copy to the end of the step on the target, with the energy that the trajectory has. False if it cannot pay.
    pub fn switch(&mut self, potential: &dyn Potential, surfaces: &Surfaces<S>, minimum: &Minimum) -> bool {
        let &Minimum { lane, target, ago, cost, .. } = minimum;
        self.rewind(potential, surfaces, ago);
        if !self.pay(lane, cost) {
            return false;
        }
        self.travel(target, ago);
        self.surfaces.update(self.potential.hamiltonian());
        let nuclear = |potential: &dyn Potential| potential.kinetic_energy() + potential.scalar_energy();
        let excess =
            nuclear(self.potential.as_ref()) + self.surfaces.energy(target) - nuclear(potential) - surfaces.energy(0);
        self.pay(lane, get(&excess, lane))
    }
}
