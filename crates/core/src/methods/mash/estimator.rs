//! How a MASH trajectory starts, and what density matrix it stands for.

use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, load_complex, set, splat};
use crate::methods::active_surface::{ActiveSurface, occupation};
use crate::methods::{Basis, Observation, StartBasis};
use crate::size::Size;

#[derive(Clone)]
pub struct Estimator {
    basis: StartBasis,
    /// The sample, as `ts/solvers/trajectories/sampling/cap.ts` describes it.
    vector: Vec<Complex>,
    height: Lanes,
    azimuth: Lanes,
    choice: Lanes,
    only_populations: Lanes,
    /// Of the active state, for two states.
    population_weight: Lanes,
    /// Of the products of amplitudes.
    coherence_weight: Lanes,
}

impl Estimator {
    /// Beyond two states the weight is `(N - 1) / (H_N - 1)`: the largest of `N` random populations averages `H_N / N`.
    pub fn new(states: usize, basis: &StartBasis) -> Self {
        let harmonic_excess: f64 = (2..=states).map(|k| 1.0 / k as f64).sum();
        Self {
            basis: basis.clone(),
            vector: vec![Complex::ZERO; states],
            height: ZERO,
            azimuth: ZERO,
            choice: ZERO,
            only_populations: ZERO,
            population_weight: ONE,
            coherence_weight: splat(if states > 1 { (states - 1) as f64 / harmonic_excess } else { 1.0 }),
        }
    }

    pub fn sample_length(&self) -> usize {
        2 * self.vector.len() + 4
    }

    pub fn load(&mut self, lane: usize, sample: &[f64]) {
        load_complex(&mut self.vector, lane, sample);
        let rest = [&mut self.height, &mut self.azimuth, &mut self.choice, &mut self.only_populations];
        for (lanes, &value) in rest.into_iter().zip(&sample[2 * self.vector.len()..]) {
            set(lanes, lane, value);
        }
    }

    /// Sets the amplitudes in the lanes of `fresh`, whose surfaces are ready.
    pub fn begin(&mut self, electrons: &mut ActiveSurface<impl Size>, fresh: Mask) {
        for a in 0..electrons.size.get() {
            let start = electrons.surfaces.amplitude(a, &self.basis, &self.vector);
            electrons.amplitudes[a] = Complex::select(fresh, start, electrons.amplitudes[a]);
        }
        if electrons.size.get() == 2 {
            self.place_spin(electrons, fresh);
        }
    }

    /// Replaces the initial state by a spin on the Bloch sphere, with the weights of Mannouch and Richardson 2023:
    /// `2 |S_z|` between two populations, 2 between a population and a coherence, and 3 between two coherences.
    fn place_spin(&mut self, electrons: &mut ActiveSurface<impl Size>, fresh: Mask) {
        // A hemisphere is drawn in proportion to its state's amplitude, not its population: that bounds the weights.
        let [first, second] = [0, 1].map(|a| electrons.amplitudes[a].abs());
        electrons.activate(fresh & (self.choice * (first + second)).simd_gt(first), 1);
        let (own, other) = (electrons.amplitudes[0], electrons.amplitudes[1]);
        let chance = own.abs() / (first + second);

        // Where `2 |S_z|` is the only weight that counts, the height is drawn from it, and all trajectories weigh 1.
        let unweighted = if self.basis.kind == Basis::Adiabatic { self.only_populations.simd_gt(ZERO) } else { ZERO };
        let height = unweighted.select(self.height.sqrt(), self.height);
        let major = Complex::real(((ONE + height) * 0.5).sqrt());
        let minor = Complex::phase(self.azimuth) * ((ONE - height) * 0.5).sqrt();

        // The product of the two Bloch vectors' parts in the equatorial plane.
        let alignment = (own.conj() * other).overlap(major * minor) * 4.0;
        let population_weight = unweighted.select(ONE, (height * own.norm_sqr() * 2.0 + alignment) / chance);
        let coherence_weight = (own.norm_sqr() * 2.0 + alignment * 1.5) / chance;
        self.population_weight = fresh.select(population_weight, self.population_weight);
        self.coherence_weight = fresh.select(coherence_weight, self.coherence_weight);
        electrons.amplitudes[0] = Complex::select(fresh, major, own);
        electrons.amplitudes[1] = Complex::select(fresh, minor, other);
    }

    /// Off its diagonal, the adiabatic density matrix is `coherence_weight c c*`. On it stands the weighted active
    /// state if there are two; otherwise the same product, shifted to a trace of 1 (Runeson and Manolopoulos 2023).
    pub fn observe(&self, electrons: &mut ActiveSurface<impl Size>, observation: &mut Observation) {
        let ActiveSurface { size, surfaces, amplitudes, before: z, .. } = electrons;
        let (n, weight) = (size.get(), self.coherence_weight);
        surfaces.to_diabatic(amplitudes, z);
        if n == 2 {
            let population = |a: usize| occupation(a) * self.population_weight;
            let excess = [0, 1].map(|a| population(a) - amplitudes[a].norm_sqr() * weight);
            let (u, v) = (surfaces.vector(0), surfaces.vector(1));
            observation.set_density(|i, j| {
                z[i] * z[j].conj() * weight + Complex::real(excess[0] * u[i] * u[j] + excess[1] * v[i] * v[j])
            });
            surfaces.sort_into(observation.adiabatic(), population);
            observation.trace = self.population_weight;
            observation.weighted_energy = Some(self.population_weight * surfaces.energy(0));
        } else {
            let shift = (ONE - weight) / n as f64;
            observation
                .set_density(|i, j| z[i] * z[j].conj() * weight + Complex::real(if i == j { shift } else { ZERO }));
            surfaces.sort_into(observation.adiabatic(), |a| amplitudes[a].norm_sqr() * weight + shift);
        }
    }
}
