use super::Surfaces;
use crate::lanes::{Complex, Lanes, ZERO, cos_sinc, splat};
use crate::potential::Hamiltonian;
use crate::size::Size;

/// The Taylor series stops when a bound on its terms falls to this; the terms themselves are far smaller.
const TRUNCATION: f64 = 1e-12;
/// Beyond this angle the series loses digits and costs more than a diagonalisation.
const LARGEST_TAYLOR_ANGLE: f64 = 4.0;

/// Applies `exp(-i h t)` to diabatic vectors, up to a phase that they all share.
#[derive(Clone)]
pub struct Evolution<S> {
    size: S,
    diagonal: Vec<Lanes>,
    term: Vec<Complex>,
    next: Vec<Complex>,
    surfaces: Surfaces<S>,
}

impl<S: Size> Evolution<S> {
    pub fn new(size: S) -> Self {
        let vector = vec![Complex::ZERO; size.get()];
        Self {
            size,
            diagonal: vec![ZERO; size.get()],
            term: vector.clone(),
            next: vector,
            surfaces: Surfaces::new(size),
        }
    }

    /// `vectors` holds one or more state vectors, end to end.
    #[inline(always)]
    pub fn apply(&mut self, hamiltonian: &Hamiltonian, time: f64, vectors: &mut [Complex]) {
        if self.size.get() == 2 {
            return rotate_two_states(hamiltonian.values(), time, vectors);
        }
        let angle = self.center_spectrum(hamiltonian) * time.abs();
        if angle <= LARGEST_TAYLOR_ANGLE {
            self.sum_series(hamiltonian, time, angle, vectors);
        } else {
            self.rotate_eigenstates(hamiltonian, time, vectors);
        }
    }

    /// Removes the trace from the diagonal, and bounds what is left of the spectrum by Gershgorin's circles.
    fn center_spectrum(&mut self, hamiltonian: &Hamiltonian) -> f64 {
        let (n, h) = (self.size.get(), hamiltonian.values());
        let mean = (0..n).fold(ZERO, |sum, i| sum + h[i * n + i]) * (1.0 / n as f64);
        let mut bound = ZERO;
        for i in 0..n {
            self.diagonal[i] = h[i * n + i] - mean;
            let radius =
                hamiltonian.neighbours(i).iter().fold(self.diagonal[i].abs(), |sum, &j| sum + h[i * n + j].abs());
            bound = bound.fast_max(radius);
        }
        bound.fast_reduce_max()
    }

    /// Costs O(non-zero elements) a term, and needs no eigenvectors.
    #[inline(never)]
    fn sum_series(&mut self, hamiltonian: &Hamiltonian, time: f64, angle: f64, vectors: &mut [Complex]) {
        let (n, h) = (self.size.get(), hamiltonian.values());
        for vector in vectors.chunks_exact_mut(n) {
            let (mut term, mut next) = (&mut self.term[..n], &mut self.next[..n]);
            term.copy_from_slice(vector);
            let (mut order, mut size_of_term) = (1.0, angle);
            while size_of_term > TRUNCATION {
                let factor = splat(time / order);
                for i in 0..n {
                    let row = &h[i * n..][..n];
                    let mut sum = term[i] * self.diagonal[i];
                    for &j in hamiltonian.neighbours(i) {
                        sum += term[j] * row[j];
                    }
                    next[i] = sum.times_minus_i() * factor;
                    vector[i] += next[i];
                }
                std::mem::swap(&mut term, &mut next);
                order += 1.0;
                size_of_term *= angle / order;
            }
        }
    }

    #[inline(never)]
    fn rotate_eigenstates(&mut self, hamiltonian: &Hamiltonian, time: f64, vectors: &mut [Complex]) {
        // From the diabatic states each time, so that no trajectory inherits another's eigenvectors.
        self.surfaces.forget(!ZERO);
        self.surfaces.update(hamiltonian);
        for vector in vectors.chunks_exact_mut(self.size.get()) {
            for (state, amplitude) in self.term.iter_mut().enumerate() {
                let gap = self.surfaces.energy(state) - self.surfaces.energy(0);
                *amplitude = self.surfaces.component(state, vector) * Complex::phase(gap * -time);
            }
            self.surfaces.to_diabatic(&self.term, vector);
        }
    }
}

/// `cos(w t) - i sin(w t) g / w`, where g is the traceless part of h and `w^2 = -det g`.
#[inline(always)]
fn rotate_two_states(h: &[Lanes], time: f64, vectors: &mut [Complex]) {
    let (bias, coupling) = ((h[0] - h[3]) * (0.5 * time), h[1] * time);
    let (cos, sinc) = cos_sinc(bias * bias + coupling * coupling);
    let (bias, coupling) = (bias * sinc, coupling * sinc);
    for vector in vectors.chunks_exact_mut(2) {
        let (first, second) = (vector[0], vector[1]);
        vector[0] = first * cos + (first * bias + second * coupling).times_minus_i();
        vector[1] = second * cos + (first * coupling - second * bias).times_minus_i();
    }
}
