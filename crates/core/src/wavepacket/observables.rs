//! The means of formulas of positions alone, or of momenta alone.

use super::axis::{Axis, index_along};
use super::surfaces::GridSurfaces;
use super::wavefunction::Wavefunction;
use crate::electronic::Basis;
use crate::expectation::{Projector, WeightedSum};
use crate::lanes::{WIDTH, from_fn, get};
use crate::observe::{Formula, ObservableSpec};

/// A point with less probability holds rounding noise, which a steep formula would magnify.
const NOISE: f64 = 1e-24;

fn project(psi: &Wavefunction, surfaces: &GridSurfaces, Projector { basis, state }: Projector) -> Wavefunction {
    let (mut projected, points) = (Wavefunction::new(psi.axes.clone(), surfaces.states), psi.points());
    if basis == Basis::Diabatic {
        projected.values[state * points..][..points].copy_from_slice(psi.state(state));
        return projected;
    }
    for point in 0..points {
        let amplitude = surfaces.amplitude(&psi.values, point, state);
        for (i, component) in surfaces.vector(point, state).iter().enumerate() {
            projected.values[i * points + point] = amplitude * component;
        }
    }
    projected
}

/// The adiabatic components of a wavefunction of one coordinate, with each state's sign continuous along it.
pub fn components(psi: &Wavefunction, surfaces: &GridSurfaces) -> Wavefunction {
    let (mut components, points) = (Wavefunction::new(psi.axes.clone(), surfaces.states), psi.points());
    for state in 0..surfaces.states {
        let mut sign = 1.0;
        for point in 0..points {
            let (before, here) = (surfaces.vector(point.saturating_sub(1), state), surfaces.vector(point, state));
            sign *= before.iter().zip(here).map(|(a, b)| a * b).sum::<f64>().signum();
            components.values[state * points + point] = surfaces.amplitude(&psi.values, point, state) * sign;
        }
    }
    components
}

/// `Re <P psi|f|psi>`, or NaN if `f` is not finite on more than `tolerance` of the probability.
pub fn mean(
    observable: &ObservableSpec<Projector>,
    psi: &Wavefunction,
    surfaces: &GridSurfaces,
    tolerance: f64,
) -> f64 {
    let (spec, axes, points) = (&observable.formula, &psi.axes, psi.points());
    assert!(spec.positions.iter().all(|c| !spec.momenta.contains(c)), "a position and its momentum do not commute");
    let bra = observable.factor.map(|factor| project(psi, surfaces, factor).with_momenta(&spec.momenta));
    let ket = psi.copy().with_momenta(&spec.momenta);
    let bra = bra.as_ref().unwrap_or(&ket);
    let (mut formula, mut mean) = (Formula::new(spec), WeightedSum::default());
    for first in (0..points).step_by(WIDTH) {
        let along = |axis: usize, value: fn(&Axis, usize) -> f64| {
            from_fn(|lane| value(&axes[axis], index_along(axes, axis, first + lane)))
        };
        let values = formula.evaluate(|axis| along(axis, Axis::position), |axis| along(axis, Axis::wavenumber));
        for point in first..points.min(first + WIDTH) {
            let entries = (point..ket.values.len()).step_by(points);
            let weight: f64 = entries.map(|entry| (bra.values[entry].conj() * ket.values[entry]).re).sum();
            if weight.abs() > NOISE {
                mean.sum += weight * mean.finite(get(&values, point - first), weight);
            }
        }
    }
    mean.total(tolerance)
}
