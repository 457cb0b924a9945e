//! One block of hopping trajectories among the eigenstates of h with the field's term.
//!
//! A step changes the basis twice: to the new field at the old positions, and then, in the method's own step, to the new
//! positions. The field pays for the hops of the first change, and the nuclei for those of the second.

use super::dipole::in_lanes;
use super::light::Light;
use super::stepper::Stretch;
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, ZERO};
use crate::methods::Observation;
use crate::methods::active_surface::HoppingMethod;
use crate::potential::Potential;
use crate::size::Dynamic;

pub struct Dressed {
    pub method: Box<dyn HoppingMethod>,
    pub light: Light,
    /// Whether the method's states are dressed now.
    is_lit: bool,
    /// What the changes of the field have added to the active state's energy.
    work: Lanes,
}

impl Dressed {
    pub fn new(method: Box<dyn HoppingMethod>, light: Light) -> Self {
        Self { method, light, is_lit: false, work: ZERO }
    }

    pub fn duplicate(&self) -> Self {
        Self { method: self.method.duplicate(), light: self.light.clone(), ..*self }
    }

    /// Samples are given in the field-free states and the laboratory's frame. All lanes must be fresh.
    pub fn begin(&mut self, potential: &mut dyn Potential) {
        (self.is_lit, self.work, self.light.angle) = (false, ZERO, 0.0);
        self.method.electrons().dress(potential.hamiltonian(), None);
        self.method.begin(potential, !ZERO);
    }

    pub fn advance(&mut self, potential: &mut dyn Potential, Stretch { from, dt, steps }: Stretch) {
        let middle = |step: usize| from + (step as f64 + 0.5) * dt;
        let mut step = 0;
        while step < steps {
            let dark = (step..steps).take_while(|&step| !self.light.select(middle(step))).count();
            if dark > 0 {
                if std::mem::take(&mut self.is_lit) {
                    self.change_field(potential);
                }
                self.method.advance(potential, dt, dark);
                step += dark;
            }
            if step < steps {
                self.step_in_field(potential, from + step as f64 * dt, dt);
                step += 1;
            }
        }
    }

    /// The pulses of this step must be selected.
    fn step_in_field(&mut self, potential: &mut dyn Potential, from: f64, dt: f64) {
        if !self.is_lit {
            // A field-free state holds a definite number of photons, so this jump of the frame moves no population.
            let jump = self.light.phase(from) - self.light.angle;
            self.method.electrons().turn(&|state| in_lanes(self.light.turn(state, -jump)));
            (self.is_lit, self.light.angle) = (true, self.light.angle + jump);
        }
        self.light.step(from, dt);
        self.change_field(potential);
        self.method.advance(potential, dt, 1);
    }

    fn change_field(&mut self, potential: &dyn Potential) {
        let electrons = self.method.electrons();
        self.work -= electrons.energy();
        electrons.dress(potential.hamiltonian(), self.is_lit.then_some(&self.light.matrix));
        self.method.hop_for_free(potential);
        self.work += self.method.electrons().energy();
    }

    /// Only the diabatic density matrix is then that of the laboratory's frame.
    pub fn observe_density(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        self.method.observe(potential, observation);
        if self.light.angle != 0.0 {
            let states = 0..potential.hamiltonian().states();
            let turns: Vec<_> = states.map(|state| self.light.turn(state, self.light.angle)).collect();
            observation.scale_coherences(|i, j| in_lanes(turns[i] * turns[j].conj()));
        }
    }

    /// The adiabatic series and the energy are those of the field-free states, which `bare` has room for.
    pub fn observe(&mut self, potential: &dyn Potential, bare: &mut Surfaces<Dynamic>, observation: &mut Observation) {
        observation.weighted_energy = None;
        self.observe_density(potential, observation);
        if self.is_lit {
            bare.start(potential.hamiltonian(), !ZERO);
            let population = |state: usize| {
                let vector = bare.vector(state);
                let row = |i: usize| {
                    vector.iter().enumerate().fold(Complex::ZERO, |sum, (j, &u)| sum + observation.density(i, j) * u)
                };
                vector.iter().enumerate().fold(ZERO, |sum, (i, &u)| sum + row(i).re * u)
            };
            let populations: Vec<_> = (0..potential.hamiltonian().states()).map(population).collect();
            bare.sort_into(observation.adiabatic(), |state| populations[state]);
            let energy = populations.iter().enumerate().fold(ZERO, |sum, (state, &p)| sum + p * bare.energy(state));
            observation.weighted_energy = Some(energy);
            self.method.observe_amplitudes(bare, observation);
        }
        observation.weighted_energy.get_or_insert(observation.electronic_energy);
        observation.electronic_energy -= self.work;
    }
}
