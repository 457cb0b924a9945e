//! The equations of motion of one branch: Eqs. 13, 15, 19, 20 and 22, in the diabatic basis.
//!
//! A branch's density matrix is `u v* + v u*`. A population-like one has `v = u / 2`, and its moments need no matrices
//! either: `X = (x u* + u x*) / 2` and `Pi = (p u* + u p*) / 2`, where `dx/dt = p / M - i h x` and
//! `dp/dt = (F - <F>) u - i h p`. A coherence-like branch never splits, so its moments are not read.
//! In Ando's form, `F` keeps only its adiabatic diagonal.

use super::{Branching, Children, Equation, Options};
use crate::electronic::{Basis, Evolution, StartBasis, Surfaces};
use crate::lanes::{Complex, Lanes, Mask, ZERO, any, dot, get, load_complex, norm, set, splat};
use crate::methods::label::pick;
use crate::methods::{Observation, Propagator};
use crate::observe::{SQUARED_WEIGHT, names};
use crate::potential::Potential;
use crate::size::Size;
use crate::surface::Hamiltonian;

/// A sample's electronic part begins with its kind, its weight, the ranks of a coherence's two states, and the energy
/// that it has gained for want of the forces between states.
const HEADER: usize = 5;
const GAINED: usize = 4;
/// Population-like, with `u` in the diabatic or in the adiabatic basis; and coherence-like.
const DIABATIC: f64 = 0.0;
const ADIABATIC: f64 = 1.0;
const COHERENCE: f64 = 2.0;

pub struct Moments<S> {
    size: S,
    basis: StartBasis,
    options: Options,
    header: [Lanes; HEADER],
    coherent: Mask,
    /// The slots of a coherence's two states.
    labels: [Vec<Mask>; 2],
    /// `u`, `v`, and then `x` and `p` of each coordinate.
    vectors: Vec<Complex>,
    before: Vec<Complex>,
    evolution: Evolution<S>,
    surfaces: Surfaces<S>,
    /// The weights of the mean of the two states' energies.
    mean_surface: Vec<Lanes>,
    weights: Vec<Lanes>,
    slopes: Vec<Lanes>,
    pushed: Vec<Complex>,
    /// For Ando's form: the population and the energy of each adiabatic state, as the last drift left them.
    levels: Vec<(Lanes, Lanes)>,
    /// For each state: where it is heavy enough to count, then its offset along each coordinate.
    offsets: Vec<Lanes>,
}

impl<S: Size> Moments<S> {
    pub fn new(size: S, hamiltonian: &Hamiltonian, basis: &StartBasis, options: Options) -> Self {
        let (n, coordinates) = (size.get(), options.masses.len());
        let vectors = vec![Complex::ZERO; 2 * n * (1 + coordinates)];
        Self {
            size,
            basis: basis.clone(),
            options,
            header: [ZERO; HEADER],
            coherent: ZERO,
            labels: [vec![ZERO; n], vec![ZERO; n]],
            before: vectors.clone(),
            vectors,
            evolution: Evolution::new(size),
            surfaces: Surfaces::new(size),
            mean_surface: hamiltonian.new_weights(),
            weights: hamiltonian.new_weights(),
            slopes: hamiltonian.new_weights(),
            pushed: vec![Complex::ZERO; n],
            levels: vec![(ZERO, ZERO); n],
            offsets: vec![ZERO; n * (1 + coordinates)],
        }
    }

    #[inline(always)]
    fn vector(&self, index: usize) -> &[Complex] {
        &self.vectors[index * self.size.get()..][..self.size.get()]
    }

    #[inline(never)]
    fn weigh_mean_surface(&mut self, hamiltonian: &Hamiltonian) {
        let (n, surfaces) = (self.size.get(), &self.surfaces);
        hamiltonian.weigh(&mut self.mean_surface, |i, j| {
            let [first, second] = &self.labels;
            let of = |label: &[Mask]| pick(&label[..n], |a| surfaces.vector(a)[i] * surfaces.vector(a)[j]);
            (of(first) + of(second)) * 0.5
        });
    }

    /// Brings `levels` up to date. Gives the energy that the change of their populations took, which no force paid for.
    #[inline(never)]
    fn update_levels(&mut self) -> Lanes {
        let mut gained = ZERO;
        for a in 0..self.size.get() {
            let (population, energy) = (self.surfaces.component(a, self.vector(0)).norm_sqr(), self.surfaces.energy(a));
            gained += (population - self.levels[a].0) * (energy + self.levels[a].1) * 0.5;
            self.levels[a] = (population, energy);
        }
        gained
    }

    /// Lets each state's force, less the mean one, act on `p`.
    #[inline(never)]
    fn push_moments(&mut self, potential: &dyn Potential, time: f64) {
        let n = self.size.get();
        let (own, moments) = self.vectors.split_at_mut(2 * n);
        let (u, pushed) = (&own[..n], &mut self.pushed[..n]);
        for (coordinate, pair) in moments.chunks_exact_mut(2 * n).enumerate() {
            potential.slopes(coordinate, &mut self.slopes);
            pushed.fill(Complex::ZERO);
            if self.options.equation == Equation::Ando {
                for a in 0..n {
                    self.surfaces.weigh_pair(potential.hamiltonian(), a, a, &mut self.weights);
                    let along = self.surfaces.component(a, u) * dot(&self.weights, &self.slopes);
                    pushed.iter_mut().zip(self.surfaces.vector(a)).for_each(|(sum, &entry)| *sum += along * entry);
                }
            } else {
                for (&(i, j), &slope) in potential.hamiltonian().varying().iter().zip(&self.slopes) {
                    pushed[i] += u[j] * slope;
                    if i != j {
                        pushed[j] += u[i] * slope;
                    }
                }
            }
            let mean = (0..n).fold(ZERO, |sum, i| sum + u[i].overlap(pushed[i]));
            for i in 0..n {
                pair[n + i] += (u[i] * mean - pushed[i]) * splat(time);
            }
        }
    }

    /// At fixed positions, turns all vectors exactly and kicks the nuclei.
    #[inline(never)]
    fn interact(&mut self, potential: &mut dyn Potential, time: f64) {
        let n = self.size.get();
        std::mem::swap(&mut self.vectors, &mut self.before);
        self.evolution.apply(potential.hamiltonian(), time, &self.before, &mut self.vectors);
        let (before, after) = (&self.before[..n], &self.vectors[..n]);
        let mean_field = |i: usize, j: usize| (before[i].overlap(before[j]) + after[i].overlap(after[j])) * 0.5;
        let diagonal = |i: usize, j: usize| {
            (0..n).fold(ZERO, |sum, a| sum + self.levels[a].0 * self.surfaces.vector(a)[i] * self.surfaces.vector(a)[j])
        };
        match self.options.equation {
            Equation::Kapral => potential.hamiltonian().weigh(&mut self.weights, mean_field),
            Equation::Ando => potential.hamiltonian().weigh(&mut self.weights, diagonal),
        }
        for (weight, &other) in self.weights.iter_mut().zip(&self.mean_surface) {
            *weight = self.coherent.select(other, *weight);
        }
        potential.kick(&self.weights, splat(time));
    }

    /// `X_aa / rho_aa` for the vector `x`, and `Pi_aa / rho_aa` for `p`.
    #[inline(always)]
    fn offset(&self, state: usize, vector: usize) -> Lanes {
        let amplitude = self.surfaces.component(state, self.vector(0));
        self.surfaces.component(state, self.vector(vector)).overlap(amplitude) / amplitude.norm_sqr()
    }

    fn nuclei(&self, potential: &dyn Potential, lane: usize) -> Vec<f64> {
        let coordinates = 0..potential.coordinates();
        let motion =
            coordinates.clone().map(|c| potential.position(c)).chain(coordinates.map(|c| potential.momentum(c)));
        motion.map(|value| get(&value, lane)).collect()
    }

    /// What `vectors` leave out is zero.
    fn sample(&self, mut nuclei: Vec<f64>, header: [f64; HEADER], vectors: impl Iterator<Item = [f64; 2]>) -> Vec<f64> {
        let length = nuclei.len() + self.sample_length();
        nuclei.reserve_exact(self.sample_length());
        nuclei.extend(header.into_iter().chain(vectors.flatten()));
        nuclei.resize(length, 0.0);
        nuclei
    }
}

fn parts(value: Complex, lane: usize) -> [f64; 2] {
    [get(&value.re, lane), get(&value.im, lane)]
}

impl<S: Size> Propagator for Moments<S> {
    fn sample_length(&self) -> usize {
        HEADER + 2 * self.vectors.len()
    }

    fn own_series(&self) -> Vec<String> {
        names(&[SQUARED_WEIGHT])
    }

    fn load(&mut self, lane: usize, sample: &[f64]) {
        self.header.iter_mut().zip(sample).for_each(|(entry, &value)| set(entry, lane, value));
        load_complex(&mut self.vectors, lane, &sample[HEADER..]);
    }

    fn begin(&mut self, potential: &mut dyn Potential, fresh: Mask) {
        let (n, hamiltonian, [kind, _, ranks @ .., _]) = (self.size.get(), potential.hamiltonian(), self.header);
        let adiabatic = fresh & kind.simd_eq(splat(ADIABATIC));
        self.surfaces.reset(fresh);
        if any(adiabatic) {
            let basis = StartBasis { kind: Basis::Adiabatic, ..self.basis.clone() };
            self.surfaces.start_diabatic(hamiltonian, &basis, adiabatic, &mut self.vectors[..n]);
        } else {
            self.surfaces.update(hamiltonian);
        }
        self.coherent = kind.simd_eq(splat(COHERENCE));
        for a in 0..n {
            self.vectors[n + a] = Complex::select(self.coherent, self.vectors[n + a], self.vectors[a] * splat(0.5));
            for (label, rank) in self.labels.iter_mut().zip(ranks) {
                label[a] = fresh.select(self.surfaces.rank(a).simd_eq(rank), label[a]);
            }
        }
        self.weigh_mean_surface(hamiltonian);
        self.update_levels();
    }

    /// A symmetric splitting, of second order in `dt`.
    fn advance(&mut self, potential: &mut dyn Potential, dt: f64, steps: usize) {
        let n = self.size.get();
        for _ in 0..steps {
            self.push_moments(potential, 0.5 * dt);
            self.interact(potential, 0.5 * dt);
            potential.drift(dt);
            for (pair, mass) in self.vectors[2 * n..].chunks_exact_mut(2 * n).zip(&self.options.masses) {
                for i in 0..n {
                    let flown = pair[n + i] * splat(dt / mass);
                    pair[i] += flown;
                }
            }
            self.surfaces.update(potential.hamiltonian());
            if self.options.equation == Equation::Ando {
                let gained = self.update_levels();
                self.header[GAINED] += gained;
            }
            if any(self.coherent) {
                self.weigh_mean_surface(potential.hamiltonian());
            }
            self.interact(potential, 0.5 * dt);
            self.push_moments(potential, 0.5 * dt);
        }
    }

    fn observe(&mut self, potential: &dyn Potential, observation: &mut Observation) {
        let (hamiltonian, surfaces, weight) = (potential.hamiltonian(), &self.surfaces, self.header[1]);
        let (u, v) = (self.vector(0), self.vector(1));
        observation.set_weighted_density(hamiltonian, |i, j| (u[i] * v[j].conj() + v[i] * u[j].conj()) * weight);
        let population = |a| surfaces.component(a, u).overlap(surfaces.component(a, v)) * (weight + weight);
        surfaces.sort_into(observation.adiabatic(), population);
        let [first, second] = self.labels.each_ref().map(|label| pick(label, |a| surfaces.energy(a)));
        let kept = hamiltonian.expectation(u) - self.header[GAINED];
        observation.electronic_energy = self.coherent.select((first + second) * 0.5, kept);
        observation.norm = norm(u);
    }
}

impl<S: Size> Branching for Moments<S> {
    fn root(&self, sample: &[f64]) -> Vec<f64> {
        let (nuclei, amplitudes) = sample.split_at(2 * self.options.masses.len());
        let kind = if self.basis.kind == Basis::Adiabatic { ADIABATIC } else { DIABATIC };
        self.sample(nuclei.to_vec(), [kind, 1.0, 0.0, 0.0, 0.0], amplitudes.as_chunks().0.iter().copied())
    }

    /// Eq. 21, which counts each pair twice. The offset of a state that is too light to go on is noise, and is left out.
    #[inline(never)]
    fn splitting(&mut self) -> Mask {
        let (n, width) = (self.size.get(), 1 + self.options.masses.len());
        let mut spread = ZERO;
        for a in 0..n {
            let weight = self.surfaces.component(a, self.vector(0)).norm_sqr() * self.header[1];
            self.offsets[a * width] = weight.simd_ge(splat(self.options.weight_cutoff));
            for entry in 1..width {
                self.offsets[a * width + entry] = self.offset(a, 2 * entry);
            }
            let own = &self.offsets[a * width..][..width];
            for other in self.offsets[..a * width].chunks_exact(width) {
                let squared = (1..width).fold(ZERO, |sum, c| sum + (own[c] - other[c]) * (own[c] - other[c]));
                spread += own[0] & other[0] & squared.sqrt();
            }
        }
        !self.coherent & (spread + spread).simd_gt(splat(self.options.threshold))
    }

    fn split(&self, potential: &dyn Potential, lane: usize) -> Children {
        let (n, coordinates, surfaces) = (self.size.get(), self.options.masses.len(), &self.surfaces);
        let (nuclei, rank) = (self.nuclei(potential, lane), |a| get(&surfaces.rank(a), lane));
        let mut children = Children::default();
        for (a, b) in (0..n).flat_map(|a| (a..n).map(move |b| (a, b))) {
            let element = surfaces.component(a, self.vector(0)) * surfaces.component(b, self.vector(0)).conj();
            let weight = get(&element.abs(), lane) * self.weight(lane);
            if weight < self.options.weight_cutoff {
                children.lost_weight += weight;
            } else if a == b {
                let shift =
                    |index: usize| get(&self.offset(a, 2 + 2 * (index % coordinates) + index / coordinates), lane);
                let moved = nuclei.iter().enumerate().map(|(index, value)| value + shift(index)).collect();
                let state = (0..n).map(|level| [f64::from(level as f64 == rank(a)), 0.0]);
                children.samples.push(self.sample(moved, [ADIABATIC, weight, 0.0, 0.0, 0.0], state));
            } else {
                let ket = surfaces.vector(a).iter().map(|&entry| element * (entry / element.abs()));
                let vectors = ket.chain(surfaces.vector(b).iter().map(|&entry| Complex::real(entry)));
                let header = [COHERENCE, weight, rank(a), rank(b), 0.0];
                children.samples.push(self.sample(nuclei.clone(), header, vectors.map(|entry| parts(entry, lane))));
            }
        }
        children
    }

    fn save(&self, potential: &dyn Potential, lane: usize) -> Vec<f64> {
        let rank = |label: &Vec<Mask>| {
            label.iter().position(|mask| get(mask, lane) != 0.0).map_or(0.0, |a| get(&self.surfaces.rank(a), lane))
        };
        let kind = if get(&self.header[0], lane) == COHERENCE { COHERENCE } else { DIABATIC };
        let gained = get(&self.header[GAINED], lane);
        let header = [kind, self.weight(lane), rank(&self.labels[0]), rank(&self.labels[1]), gained];
        self.sample(self.nuclei(potential, lane), header, self.vectors.iter().map(|&entry| parts(entry, lane)))
    }

    fn weight(&self, lane: usize) -> f64 {
        get(&self.header[1], lane)
    }
}
