//! Hopping among diabatic states. A hop is paid for along the gradient of the two states' gap.

use super::{Options, report_consistency, report_energy, series_names};
use crate::electronic::{Evolution, Surfaces};
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, load_complex, norm, splat};
use crate::methods::label::{activate, pick};
use crate::methods::switching::Switching;
use crate::methods::{Observation, Propagator, StartBasis};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

pub struct DiabaticFssh<S> {
    size: S,
    basis: StartBasis,
    options: Options,
    switching: Switching,
    /// For each state, the lanes in which it is the active one.
    active: Vec<Mask>,
    amplitudes: Vec<Complex>,
    before: Vec<Complex>,
    /// The population that has gone from the active state to each other in this step.
    outflow: Vec<Lanes>,
    couplings: Vec<Lanes>,
    weights: Vec<Lanes>,
    evolution: Evolution<S>,
    /// Only needed at the start and at outputs.
    surfaces: Surfaces<S>,
}

impl<S: Size> DiabaticFssh<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis, options: Options) -> Self {
        let n = size.get();
        Self {
            size,
            basis: basis.clone(),
            options,
            switching: Switching::default(),
            active: vec![ZERO; n],
            amplitudes: vec![Complex::ZERO; n],
            before: vec![Complex::ZERO; n],
            outflow: vec![ZERO; n],
            couplings: vec![ZERO; n],
            weights: hamiltonian.new_weights(),
            evolution: Evolution::new(size),
            surfaces: Surfaces::new(size),
        }
    }

    fn active_energy(&self, hamiltonian: &Hamiltonian) -> Lanes {
        pick(&self.active, |s| hamiltonian.values()[s * (self.size.get() + 1)])
    }

    /// At fixed positions, kicks with the active state's force, turns the amplitudes, and sums the flows.
    ///
    /// The flow to `j` is `2 h_sj Im(conj(z_j) z_s)` by the trapezoidal rule, corrected to sum to the exact loss.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, time: f64) {
        let n = self.size.get();
        std::mem::swap(&mut self.amplitudes, &mut self.before);
        let (hamiltonian, active) = (potential.hamiltonian(), &self.active[..n]);
        self.evolution.apply(hamiltonian, time, &self.before, &mut self.amplitudes);
        let of_active = |z: &[Complex]| Complex { re: pick(active, |s| z[s].re), im: pick(active, |s| z[s].im) };
        let (start, end) = (of_active(&self.before), of_active(&self.amplitudes));
        let (mut unassigned, mut strength) = (start.norm_sqr() - end.norm_sqr(), splat(1e-300));
        for j in 0..n {
            self.couplings[j] = !active[j] & pick(active, |s| hamiltonian.values()[s * n + j]);
            let flow = self.couplings[j] * (self.before[j].conj() * start + self.amplitudes[j].conj() * end).im * time;
            self.outflow[j] += flow;
            unassigned -= flow;
            strength += self.couplings[j] * self.couplings[j];
        }
        for j in 0..n {
            self.outflow[j] += unassigned * (self.couplings[j] * self.couplings[j] / strength);
        }
        hamiltonian.weigh(&mut self.weights, |i, j| if i == j { active[i] & ONE } else { ZERO });
        potential.kick(&self.weights, splat(time));
    }

    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, due: Mask) {
        let n = self.size.get();
        let targets = self.switching.draw(due, n, |j| self.outflow[j]);
        let is_target = |j: usize| due & targets.simd_eq(splat(j as f64));
        let hamiltonian = potential.hamiltonian();
        let change = |j: usize| (is_target(j) & ONE) - (due & self.active[j] & ONE);
        hamiltonian.weigh(&mut self.weights, |i, j| if i == j { change(i) } else { ZERO });
        let cost = (0..n).fold(ZERO, |sum, j| sum + change(j) * hamiltonian.values()[j * (n + 1)]);
        let hopping = self.options.attempt(&mut self.switching, potential, &self.weights, cost, due);
        activate(&mut self.active, hopping, targets);
    }
}

impl<S: Size> Propagator for DiabaticFssh<S> {
    /// The real and imaginary part of each amplitude, then the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    fn own_series(&self) -> Vec<String> {
        series_names(self.size.get(), &["amplitude.adiabatic", "amplitude.diabatic", "inconsistency.diabatic"])
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.amplitudes, lane, sample);
        self.switching.load(lane, sample[2 * self.size.get()]);
    }

    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.surfaces.start_diabatic(potential.hamiltonian(), &self.basis, fresh, &mut self.amplitudes);
        let states = self.switching.draw(fresh, self.size.get(), |j| self.amplitudes[j].norm_sqr());
        activate(&mut self.active, fresh, states);
    }

    /// Conserves energy across hops. Between them it is velocity Verlet.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        for _ in 0..steps {
            let population = pick(&self.active, |s| self.amplitudes[s].norm_sqr());
            self.outflow[..self.size.get()].fill(ZERO);
            self.interact(potential, 0.5 * dt);
            potential.drift(dt);
            self.interact(potential, 0.5 * dt);
            let mut lost = ZERO;
            for flow in &mut self.outflow {
                *flow = flow.fast_max(ZERO);
                lost += *flow;
            }
            let due = self.switching.lose(lost, population);
            if any(due) {
                self.attempt_hops(potential, due);
            }
        }
    }

    /// The diabatic density matrix has the active state on its diagonal and the amplitudes off it.
    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        self.surfaces.update(potential.hamiltonian());
        let (n, z, surfaces) = (self.size.get(), &self.amplitudes, &self.surfaces);
        let occupation = |i: usize| self.active[i] & ONE;
        observation.set_density(|i, j| if i == j { Complex::real(occupation(i)) } else { z[i] * z[j].conj() });
        surfaces.sort_into(observation.adiabatic(), |a| {
            let correct = |sum, (i, &u): (usize, &Lanes)| sum + u * u * (occupation(i) - z[i].norm_sqr());
            surfaces.vector(a).iter().enumerate().fold(surfaces.component(a, z).norm_sqr(), correct)
        });
        surfaces.sort_into(observation.extra(), |a| surfaces.component(a, z).norm_sqr());
        for i in 0..n {
            observation.extra()[n + i] = z[i].norm_sqr();
        }
        report_consistency(observation, 0..n, n, &self.switching);
        report_energy(observation, self.active_energy(potential.hamiltonian()), &self.switching);
        observation.norm = norm(z);
    }
}
