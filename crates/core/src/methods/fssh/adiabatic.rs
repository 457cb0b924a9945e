//! Hopping among adiabatic states, from their overlaps between steps.

use super::augmented::Moments;
use super::damping::{damp_by_energy, reset_where_uncoupled};
use super::modified_velocity::{ModifiedVelocity, scale_rotation};
use super::{Decoherence, Options, report_consistency, report_energy, series_names};
use crate::electronic::Surfaces;
use crate::lanes::{Complex, Lanes, Mask, ONE, PARTS, Part, ZERO, any, load_complex, norm, part, part_mut, splat};
use crate::methods::active_surface::{ActiveSurface, AnyActiveSurface, HoppingMethod, Pending, occupation};
use crate::methods::switching::Switching;
use crate::methods::{Observation, Propagator, StartBasis};
use crate::potential::Potential;
use crate::size::{Dynamic, Size};
use crate::surface::Hamiltonian;

#[derive(Clone)]
pub struct AdiabaticFssh<S> {
    size: S,
    basis: StartBasis,
    options: Options,
    electrons: ActiveSurface<S>,
    switching: Switching,
    moments: Option<Moments>,
    /// The population that went from the active state to each other in the last step.
    outflow: Vec<Lanes>,
    /// One number for each state, for whichever step needs it.
    scratch: Vec<Lanes>,
}

impl<S: Size> AdiabaticFssh<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis, options: Options) -> Self {
        let moments = match &options.decoherence {
            Decoherence::Augmented { masses } => Some(Moments::new(hamiltonian, masses)),
            _ => None,
        };
        Self {
            size,
            basis: basis.clone(),
            options,
            electrons: ActiveSurface::new(size, hamiltonian),
            switching: Switching::default(),
            moments,
            outflow: vec![ZERO; size.get()],
            scratch: vec![ZERO; size.get()],
        }
    }

    /// The test of each hop is the one that an attempt in this step will meet, so none is ever frustrated.
    #[inline(never)]
    fn modify_velocities(&mut self, potential: &mut dyn Potential) {
        self.scratch[0] = ONE;
        for a in 1..self.size.get() {
            self.electrons.weigh_with(potential.hamiltonian(), a);
            self.scratch[a] =
                self.options.modified_velocity.factor(potential, &self.electrons.weights, self.electrons.gap(a));
        }
        scale_rotation(self.electrons.surfaces.overlap_mut(), &self.scratch[..self.size.get()]);
    }

    /// Expands the wavefunction in the new states, and gives the lanes that now try to hop.
    ///
    /// The flows are antisymmetric and sum to the exact loss for any overlap; for short steps they are Eq. 20 of
    /// Fang and Hammes-Schiffer 1999 times `dt`.
    #[inline(never)]
    fn transfer_amplitudes(&mut self) -> Mask {
        let n = self.size.get();
        self.electrons.transfer();
        let (overlap, after, before) =
            (self.electrons.surfaces.overlap(), &self.electrons.amplitudes[..n], &self.electrons.before[..n]);
        let outflow = &mut self.outflow[..n];
        for k in 0..PARTS {
            let carried = |to: usize, from: usize| {
                let (new, old) = (&after[to], &before[from]);
                part(&overlap[to * n + from], k)
                    * (part(&new.re, k) * part(&old.re, k) + part(&new.im, k) * part(&old.im, k))
            };
            for a in 1..n {
                *part_mut(&mut outflow[a], k) = (carried(a, 0) - carried(0, a)).fast_max(Part::ZERO);
            }
        }
        let lost = outflow[1..].iter().fold(ZERO, |lost, &flow| lost + flow);
        self.switching.lose(lost, before[0].norm_sqr())
    }

    /// Gives the lanes that hopped.
    #[inline(never)]
    fn attempt_hops(&mut self, potential: &mut dyn Potential, due: Mask) -> Mask {
        let mut hopped = ZERO;
        let targets = self.switching.draw(due, self.size.get(), |a| self.outflow[a]);
        for target in 1..self.size.get() {
            let attempting = targets.simd_eq(splat(target as f64));
            if any(attempting) {
                self.electrons.weigh_with(potential.hamiltonian(), target);
                let cost = self.electrons.gap(target);
                let hopping =
                    self.options.attempt(&mut self.switching, potential, &self.electrons.weights, cost, attempting);
                self.electrons.activate(hopping, target);
                hopped |= hopping;
            }
        }
        hopped
    }

    /// The momenta must stand at the end of the step.
    fn decohere(&mut self, potential: &mut dyn Potential, hopped: Mask, dt: f64) {
        if let Decoherence::EnergyBased { constant, damps } = self.options.decoherence {
            damp_by_energy(&mut self.electrons, potential, constant, damps, dt);
        } else if let Some(moments) = &mut self.moments {
            moments.step(&mut self.electrons, potential, &mut self.switching, hopped, dt);
        }
    }
}

impl<S: Size> HoppingMethod for AdiabaticFssh<S> {
    fn duplicate(&self) -> Box<dyn HoppingMethod> {
        Box::new(self.clone())
    }

    fn electrons(&mut self) -> &mut dyn AnyActiveSurface {
        &mut self.electrons
    }

    fn hop_for_free(&mut self, potential: &dyn Potential) {
        let due = self.transfer_amplitudes();
        if any(due) {
            let targets = self.switching.draw(due, self.size.get(), |a| self.outflow[a]);
            let hopping = targets.simd_gt(ZERO);
            self.electrons.activate_each(targets);
            self.switching.hops += hopping & ONE;
            if let Some(moments) = &mut self.moments {
                moments.reset(&self.electrons, potential, hopping);
            }
        }
    }

    fn observe_amplitudes(&self, bare: &Surfaces<Dynamic>, observation: &mut Observation) {
        // The observation has left the diabatic amplitudes there.
        let (n, z) = (self.size.get(), &self.electrons.before);
        bare.sort_into(observation.extra(), |a| bare.component(a, z).norm_sqr());
        report_consistency(observation, n..2 * n, 0, &self.switching);
    }
}

impl<S: Size> Propagator for AdiabaticFssh<S> {
    /// The real and imaginary part of each amplitude, then the generator's key.
    fn sample_length(&self) -> usize {
        2 * self.size.get() + 1
    }

    fn own_series(&self) -> Vec<String> {
        series_names(self.size.get(), &["amplitude.adiabatic", "inconsistency.adiabatic"])
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.electrons.before, lane, sample);
        self.switching.load(lane, sample[2 * self.size.get()]);
    }

    /// A diabatic start keeps the signs of its adiabatic amplitudes, and draws the active state from their squares.
    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        self.electrons.surfaces.start(potential.hamiltonian(), fresh);
        for a in 0..self.size.get() {
            let start = self.electrons.surfaces.amplitude(a, &self.basis, &self.electrons.before);
            self.electrons.amplitudes[a] = Complex::select(fresh, start, self.electrons.amplitudes[a]);
        }
        let active = self.switching.draw(fresh, self.size.get(), |a| self.electrons.amplitudes[a].norm_sqr());
        self.electrons.activate_each(active);
        if let Some(moments) = &mut self.moments {
            moments.begin(&self.electrons, potential, &mut self.switching, fresh);
        }
    }

    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let mut pending = Pending::default();
        for _ in 0..steps {
            self.electrons.step(potential, dt, &mut pending);
            if self.options.modified_velocity != ModifiedVelocity::None {
                self.electrons.interact(potential, std::mem::take(&mut pending.kick), 0.0);
                self.modify_velocities(potential);
            }
            let due = self.transfer_amplitudes();
            let mut hopped = ZERO;
            if any(due) {
                self.electrons.interact(
                    potential,
                    std::mem::take(&mut pending.kick),
                    std::mem::take(&mut pending.phase),
                );
                hopped = self.attempt_hops(potential, due);
            }
            match self.options.decoherence {
                Decoherence::None {} => {}
                Decoherence::Reset { threshold } => reset_where_uncoupled(&mut self.electrons, potential, threshold),
                Decoherence::EnergyBased { .. } | Decoherence::Augmented { .. } => {
                    self.electrons.interact(potential, std::mem::take(&mut pending.kick), 0.0);
                    self.decohere(potential, hopped, dt);
                }
            }
        }
        self.electrons.interact(potential, pending.kick, pending.phase);
    }

    /// The adiabatic density matrix has the active state on its diagonal and the amplitudes off it.
    fn observe(&mut self, _: &dyn Potential, observation: &mut Observation) {
        let (n, surfaces) = (self.size.get(), &self.electrons.surfaces);
        surfaces.to_diabatic(&self.electrons.amplitudes, &mut self.electrons.before);
        let (z, excess) = (&self.electrons.before, &mut self.scratch);
        for a in 0..n {
            excess[a] = occupation(a) - self.electrons.amplitudes[a].norm_sqr();
        }
        observation.set_density(|i, j| {
            let correction =
                (0..n).fold(ZERO, |sum, a| sum + excess[a] * surfaces.vector(a)[i] * surfaces.vector(a)[j]);
            z[i] * z[j].conj() + Complex::real(correction)
        });
        surfaces.sort_into(observation.adiabatic(), occupation);
        surfaces.sort_into(observation.extra(), |a| self.electrons.amplitudes[a].norm_sqr());
        report_consistency(observation, n..2 * n, 0, &self.switching);
        report_energy(observation, surfaces.energy(0), &self.switching);
        observation.norm = norm(&self.electrons.amplitudes);
    }
}
