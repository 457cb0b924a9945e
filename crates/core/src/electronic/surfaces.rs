use super::{Basis, StartBasis, products};
use crate::eigen::jacobi;
use crate::lanes::{Complex, Lanes, Mask, ONE, ZERO, any, splat, swap_where};
use crate::size::Size;
use crate::surface::Hamiltonian;

/// Adiabatic states, followed from one geometry to the next.
///
/// A state keeps its slot and its sign by overlap, not by energy. So a trivial crossing changes nothing here, and
/// only [`Self::rank`] knows which state is the lowest.
#[derive(Clone)]
pub struct Surfaces<S> {
    size: S,
    /// Row `a` is state `a` in the diabatic basis.
    vectors: Vec<Lanes>,
    /// Element `(a, b)` is `<a now | b before>`.
    overlap: Vec<Lanes>,
    /// h among the states; its diagonal holds the energies.
    projected: Vec<Lanes>,
    scratch: Vec<Lanes>,
}

impl<S: Size> Surfaces<S> {
    pub fn new(size: S) -> Self {
        let square = vec![ZERO; size.get() * size.get()];
        let scratch = vec![ZERO; size.get()];
        let mut surfaces = Self { size, vectors: square.clone(), overlap: square.clone(), projected: square, scratch };
        surfaces.reset(!ZERO);
        surfaces
    }

    /// Starts again from the diabatic states in the lanes of `fresh`.
    pub fn reset(&mut self, fresh: Mask) {
        let n = self.size.get();
        for (index, value) in self.vectors.iter_mut().enumerate() {
            *value = fresh.select(if index % (n + 1) == 0 { ONE } else { ZERO }, *value);
        }
    }

    /// Takes the states of `source`, in its slots, in the lanes of `mask`.
    pub fn copy(&mut self, source: &Self, mask: Mask) {
        let own = self.vectors.iter_mut().chain(&mut self.projected);
        own.zip(source.vectors.iter().chain(&source.projected)).for_each(|(own, &new)| *own = mask.select(new, *own));
    }

    /// Diagonalises from the diabatic states in the lanes of `fresh`. The others keep the states of their amplitudes.
    pub fn start(&mut self, hamiltonian: &Hamiltonian, fresh: Mask) {
        let kept = any(!fresh).then(|| (self.vectors.clone(), self.projected.clone()));
        self.reset(fresh);
        self.update(hamiltonian);
        if let Some((vectors, projected)) = kept {
            for (new, old) in self.vectors.iter_mut().zip(vectors).chain(self.projected.iter_mut().zip(projected)) {
                *new = fresh.select(*new, old);
            }
        }
    }

    /// Resets the lanes of `fresh`, and there takes `vectors`, which stand end to end, from `basis` to the diabatic one.
    pub fn start_diabatic(
        &mut self,
        hamiltonian: &Hamiltonian,
        basis: &StartBasis,
        fresh: Mask,
        vectors: &mut [Complex],
    ) {
        self.reset(fresh);
        if basis.kind == Basis::Diabatic {
            return;
        }
        self.update(hamiltonian);
        let mut turned = vec![Complex::ZERO; self.size.get()];
        for vector in vectors.chunks_exact_mut(self.size.get()) {
            self.to_diabatic(
                &(0..vector.len()).map(|a| self.amplitude(a, basis, vector)).collect::<Vec<_>>(),
                &mut turned,
            );
            for (amplitude, &turned) in vector.iter_mut().zip(&turned) {
                *amplitude = Complex::select(fresh, turned, *amplitude);
            }
        }
    }

    /// Diagonalises `hamiltonian`, starting from the present states. Only two states get their overlap.
    #[inline(never)]
    pub fn update(&mut self, hamiltonian: &Hamiltonian) {
        if self.size.get() == 2 {
            return self.follow(hamiltonian);
        }
        products::project(self.size, hamiltonian.values(), &self.vectors, &mut self.projected, &mut self.scratch);
        jacobi::diagonalize_in(self.size, &mut self.projected, &mut self.vectors, jacobi::SMALLEST_ANGLE);
    }

    /// As [`Self::update`], one time step on, and with the overlap. What a sweep leaves is of second order in the step,
    /// like the error of the step itself, and the next step takes it up; so most steps need only one.
    #[inline(always)]
    pub fn follow(&mut self, hamiltonian: &Hamiltonian) {
        self.follow_matrix(hamiltonian.values());
    }

    #[inline(never)]
    pub fn follow_matrix(&mut self, matrix: &[Lanes]) {
        if self.size.get() == 2 {
            return self.update_two_states(&matrix[..4]);
        }
        products::project(self.size, matrix, &self.vectors, &mut self.projected, &mut self.scratch);
        jacobi::diagonalize(self.size, &mut self.projected, &mut self.overlap, 1e-4);
        products::turn(self.size, &self.overlap, &mut self.vectors, &mut self.scratch);
    }

    /// One rotation is exact, and the trace gives the last element.
    #[inline(always)]
    fn update_two_states(&mut self, h: &[Lanes]) {
        let (u, projected, overlap) = (&mut self.vectors[..4], &mut self.projected[..4], &mut self.overlap[..4]);
        let (mean, bias) = ((h[0] + h[3]) * 0.5, (h[0] - h[3]) * 0.5);
        let (first, second) = (h[1] * u[1] + bias * u[0], h[1] * u[0] - bias * u[1]);
        let (half_gap, coupling) = (-(u[0] * first + u[1] * second), u[2] * first + u[3] * second);
        let coupling = coupling.abs().simd_gt(mean.abs() * jacobi::NOISE) & coupling;
        let jacobi::Rotation { cos, sin, half_gap } = jacobi::Rotation::new(half_gap, coupling);
        (projected[0], projected[3]) = (mean - half_gap, mean + half_gap);
        (overlap[0], overlap[1], overlap[2], overlap[3]) = (cos, -sin, sin, cos);
        (u[0], u[2]) = (cos * u[0] - sin * u[2], sin * u[0] + cos * u[2]);
        (u[1], u[3]) = (cos * u[1] - sin * u[3], sin * u[1] + cos * u[3]);
    }

    #[inline(always)]
    pub fn energy(&self, state: usize) -> Lanes {
        self.projected[state * (self.size.get() + 1)]
    }

    #[inline(always)]
    pub fn vector(&self, state: usize) -> &[Lanes] {
        &self.vectors[state * self.size.get()..][..self.size.get()]
    }

    /// Element `(a, b)` is the overlap of state `a` with state `b` as it was before.
    #[inline(always)]
    pub fn overlap(&self) -> &[Lanes] {
        &self.overlap[..self.size.get() * self.size.get()]
    }

    #[inline(always)]
    pub fn overlap_mut(&mut self) -> &mut [Lanes] {
        &mut self.overlap[..self.size.get() * self.size.get()]
    }

    /// The weights of `<a|h|b>`. Its gradient is minus the force for `a = b`, and otherwise the coupling vector times
    /// the gap, which stays finite at a conical intersection.
    #[inline(always)]
    pub fn weigh_pair(&self, hamiltonian: &Hamiltonian, a: usize, b: usize, weights: &mut [Lanes]) {
        let (left, right) = (self.vector(a), self.vector(b));
        if a == b {
            hamiltonian.weigh(weights, |i, j| left[i] * left[j]);
        } else {
            hamiltonian.weigh(weights, |i, j| (left[i] * right[j] + right[i] * left[j]) * 0.5);
        }
    }

    /// How many states lie below this one. Equal energies count in the order of their slots.
    pub fn rank(&self, state: usize) -> Lanes {
        let energy = self.energy(state);
        (0..self.size.get()).fold(ZERO, |below, other| {
            let lower =
                if other < state { self.energy(other).simd_le(energy) } else { self.energy(other).simd_lt(energy) };
            below + (lower & ONE)
        })
    }

    /// Writes one value for each slot into `sorted`, lowest state first.
    pub fn sort_into(&self, sorted: &mut [Lanes], value: impl Fn(usize) -> Lanes) {
        for state in 0..self.size.get() {
            let (rank, value) = (self.rank(state), value(state));
            for (level, entry) in sorted[..self.size.get()].iter_mut().enumerate() {
                // NaN energies share a rank, and leave old entries; the energy series then shows the failure.
                *entry = rank.simd_eq(splat(level as f64)).select(value, *entry);
            }
        }
    }

    /// The amplitude of the state in one slot, in a vector that is given in `basis`.
    pub fn amplitude(&self, state: usize, basis: &StartBasis, vector: &[Complex]) -> Complex {
        if basis.kind == Basis::Diabatic {
            return self.component(state, vector);
        }
        let rank = self.rank(state);
        vector.iter().enumerate().fold(Complex::ZERO, |picked, (level, &entry)| {
            let flipped = basis.positive_components.get(level).map_or(ZERO, |&i| self.vector(state)[i].simd_lt(ZERO));
            Complex::select(rank.simd_eq(splat(level as f64)), entry * flipped.select(-ONE, ONE), picked)
        })
    }

    /// The amplitude of one adiabatic state in a diabatic vector.
    #[inline(always)]
    pub fn component(&self, state: usize, diabatic: &[Complex]) -> Complex {
        self.vector(state).iter().zip(diabatic).fold(Complex::ZERO, |sum, (&u, &z)| sum + z * u)
    }

    pub fn to_diabatic(&self, adiabatic: &[Complex], diabatic: &mut [Complex]) {
        let n = self.size.get();
        for (i, z) in diabatic.iter_mut().enumerate() {
            *z = (0..n).fold(Complex::ZERO, |sum, state| sum + adiabatic[state] * self.vectors[state * n + i]);
        }
    }

    /// Exchanges the slots of two states in the lanes of `mask`. The overlap is stale afterwards.
    pub fn swap(&mut self, mask: Mask, a: usize, b: usize) {
        let n = self.size.get();
        swap_where(mask, &mut self.projected, a * (n + 1), b * (n + 1));
        for i in 0..n {
            swap_where(mask, &mut self.vectors, a * n + i, b * n + i);
        }
    }
}
