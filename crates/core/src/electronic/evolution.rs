use super::Surfaces;
use crate::lanes::{Complex, Lanes, ZERO, cos_sinc, splat};
use crate::potential::Hamiltonian;
use crate::size::Size;

/// The Taylor series stops when a bound on its terms falls to this; the terms themselves are far smaller.
const TRUNCATION: f64 = 1e-10;
/// Beyond this angle the series loses digits and costs more than a diagonalisation.
const LARGEST_TAYLOR_ANGLE: f64 = 4.0;

/// Applies `exp(-i h t)` to diabatic vectors, up to a phase that they all share.
#[derive(Clone)]
pub struct Evolution<S> {
    size: S,
    diagonal: Vec<Lanes>,
    term: Vec<Complex>,
    surfaces: Surfaces<S>,
}

impl<S: Size> Evolution<S> {
    pub fn new(size: S) -> Self {
        let vector = vec![Complex::ZERO; size.get()];
        Self { size, diagonal: vec![ZERO; size.get()], term: vector, surfaces: Surfaces::new(size) }
    }

    /// `from` holds one or more state vectors, end to end. Writing them elsewhere saves callers a copy.
    #[inline(always)]
    pub fn apply(&mut self, hamiltonian: &Hamiltonian, time: f64, from: &[Complex], to: &mut [Complex]) {
        if self.size.get() == 2 {
            return rotate_two_states(hamiltonian.values(), time, from, to);
        }
        let angle = self.center_spectrum(hamiltonian) * time.abs();
        if angle <= LARGEST_TAYLOR_ANGLE {
            self.sum_series(hamiltonian, time, angle, from, to);
        } else {
            self.rotate_eigenstates(hamiltonian, time, from, to);
        }
    }

    /// Removes the trace from the diagonal, and bounds what is left of the spectrum by Gershgorin's circles.
    fn center_spectrum(&mut self, hamiltonian: &Hamiltonian) -> f64 {
        let (n, h) = (self.size.get(), hamiltonian.values());
        let mean = (0..n).fold(ZERO, |sum, i| sum + h[i * n + i]) * (1.0 / n as f64);
        let mut bound = ZERO;
        for i in 0..n {
            self.diagonal[i] = h[i * n + i] - mean;
            bound = bound.fast_max(self.diagonal[i].abs() + hamiltonian.radius(i));
        }
        bound.fast_reduce_max()
    }

    /// Costs O(non-zero elements) a term, and needs no eigenvectors.
    #[inline(never)]
    fn sum_series(&mut self, hamiltonian: &Hamiltonian, time: f64, angle: f64, from: &[Complex], to: &mut [Complex]) {
        let n = self.size.get();
        let (mut orders, mut size_of_term) = (1, angle * angle / 2.0);
        while size_of_term > TRUNCATION {
            orders += 1;
            size_of_term *= angle / f64::from(orders + 1);
        }
        for (start, result) in from.chunks_exact(n).zip(to.chunks_exact_mut(n)) {
            // Horner's scheme, between two buffers chosen so that the last sum lands in the result.
            let (mut sum, mut other) =
                if orders % 2 == 1 { (result, &mut self.term[..n]) } else { (&mut self.term[..n], result) };
            for order in (1..=orders).rev() {
                let (inner, factor) = (if order == orders { start } else { &*other }, splat(time / f64::from(order)));
                for i in 0..n {
                    let product = hamiltonian.add_couplings(i, inner, inner[i] * self.diagonal[i]);
                    sum[i] = start[i].minus_i_times(product * factor);
                }
                std::mem::swap(&mut sum, &mut other);
            }
        }
    }

    #[inline(never)]
    fn rotate_eigenstates(&mut self, hamiltonian: &Hamiltonian, time: f64, from: &[Complex], to: &mut [Complex]) {
        // From the diabatic states each time, so that no trajectory inherits another's eigenvectors.
        self.surfaces.start(hamiltonian, !ZERO);
        for (start, result) in from.chunks_exact(self.size.get()).zip(to.chunks_exact_mut(self.size.get())) {
            for (state, amplitude) in self.term.iter_mut().enumerate() {
                let gap = self.surfaces.energy(state) - self.surfaces.energy(0);
                *amplitude = self.surfaces.component(state, start) * Complex::phase(gap * -time);
            }
            self.surfaces.to_diabatic(&self.term, result);
        }
    }
}

/// `cos(w t) - i sin(w t) g / w`, where g is the traceless part of h and `w^2 = -det g`.
#[inline(always)]
fn rotate_two_states(h: &[Lanes], time: f64, from: &[Complex], to: &mut [Complex]) {
    let (bias, coupling) = ((h[0] - h[3]) * (0.5 * time), h[1] * time);
    let (cos, sinc) = cos_sinc(bias * bias + coupling * coupling);
    let (bias, coupling) = (bias * sinc, coupling * sinc);
    for (start, result) in from.chunks_exact(2).zip(to.chunks_exact_mut(2)) {
        let (first, second) = (start[0], start[1]);
        result[0] = (first * cos).minus_i_times(first * bias + second * coupling);
        result[1] = (second * cos).minus_i_times(first * coupling - second * bias);
    }
}
