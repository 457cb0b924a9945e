//! Free coordinates under any diabatic matrix, which a [`Program`] evaluates together with its derivatives.

use serde::Deserialize;

use super::{Element, Hamiltonian, Lengths, Potential, Projection};
use crate::lanes::{Lanes, ZERO, any, get, set, where_set};

/// Computes the elements of h and their derivatives from the positions, which stand in the first slots.
pub trait Program: Clone + 'static {
    type Spec;

    /// The program, and the slots that it works on.
    fn new(spec: &Self::Spec, coordinates: usize) -> (Self, Vec<Lanes>);

    fn run(&mut self, slots: &mut [Lanes]);
}

#[derive(Clone, Deserialize)]
pub struct Spec<P> {
    states: usize,
    masses: Vec<f64>,
    constant: Vec<Element>,
    varying: Vec<Varying>,
    /// For each coordinate, the derivatives that are not always zero.
    slopes: Vec<Vec<Slope>>,
    program: P,
}

#[derive(Clone, Copy, Deserialize)]
struct Varying {
    row: usize,
    column: usize,
    slot: usize,
}

#[derive(Clone, Copy, Deserialize)]
struct Slope {
    element: usize,
    slot: usize,
}

#[derive(Clone)]
struct Coordinate {
    momentum: Lanes,
    inverse_mass: f64,
    slopes: Vec<Slope>,
}

impl Coordinate {
    #[inline(always)]
    fn gradient(&self, slots: &[Lanes], weights: &[Lanes]) -> Lanes {
        self.slopes.iter().fold(ZERO, |sum, slope| sum + weights[slope.element] * slots[slope.slot])
    }
}

#[derive(Clone)]
pub struct Anharmonic<P> {
    hamiltonian: Hamiltonian,
    program: P,
    slots: Vec<Lanes>,
    coordinates: Vec<Coordinate>,
    value_slots: Vec<usize>,
    fault: Option<Vec<f64>>,
}

impl<P: Program> Anharmonic<P> {
    pub fn new(spec: &Spec<P::Spec>) -> Self {
        let (program, slots) = P::new(&spec.program, spec.masses.len());
        let varying = spec.varying.iter().map(|element| (element.row, element.column)).collect();
        let coordinate = |(mass, slopes): (&f64, &Vec<Slope>)| Coordinate {
            momentum: ZERO,
            inverse_mass: 1.0 / mass,
            slopes: slopes.clone(),
        };
        Self {
            hamiltonian: Hamiltonian::new(spec.states, &spec.constant, varying),
            program,
            slots,
            coordinates: spec.masses.iter().zip(&spec.slopes).map(coordinate).collect(),
            value_slots: spec.varying.iter().map(|element| element.slot).collect(),
            fault: None,
        }
    }

    #[cold]
    fn note_fault(&mut self, lane: usize) {
        let positions = &self.slots[..self.coordinates.len()];
        self.fault.get_or_insert_with(|| positions.iter().map(|position| get(position, lane)).collect());
    }
}

impl<P: Program> Potential for Anharmonic<P> {
    fn coordinates(&self) -> usize {
        self.coordinates.len()
    }

    fn hamiltonian(&self) -> &Hamiltonian {
        &self.hamiltonian
    }

    fn place(&mut self, lane: usize, positions: &[f64], momenta: &[f64]) {
        for (index, coordinate) in self.coordinates.iter_mut().enumerate() {
            set(&mut self.slots[index], lane, positions[index]);
            set(&mut coordinate.momentum, lane, momenta[index]);
        }
    }

    fn evaluate(&mut self) {
        self.program.run(&mut self.slots);
        let mut sum = ZERO;
        for (index, &slot) in self.value_slots.iter().enumerate() {
            let value = self.slots[slot];
            self.hamiltonian.set_varying(index, value);
            sum += value;
        }
        for coordinate in &self.coordinates {
            for slope in &coordinate.slopes {
                sum += self.slots[slope.slot];
            }
        }
        let broken = (sum * 0.0).is_nan();
        if any(broken) {
            where_set(broken).for_each(|lane| self.note_fault(lane));
        }
    }

    fn drift(&mut self, dt: f64) {
        for (position, coordinate) in self.slots.iter_mut().zip(&self.coordinates) {
            *position += coordinate.momentum * (coordinate.inverse_mass * dt);
        }
        self.evaluate();
    }

    fn kick(&mut self, weights: &[Lanes], duration: Lanes) {
        for coordinate in &mut self.coordinates {
            coordinate.momentum -= coordinate.gradient(&self.slots, weights) * duration;
        }
    }

    fn project(&mut self, weights: &[Lanes]) -> Projection {
        let (mut alpha, mut beta) = (ZERO, ZERO);
        for coordinate in &self.coordinates {
            let gradient = coordinate.gradient(&self.slots, weights);
            alpha += gradient * gradient * (0.5 * coordinate.inverse_mass);
            beta += gradient * coordinate.momentum * coordinate.inverse_mass;
        }
        Projection { alpha, beta }
    }

    fn lengths(&self, weights: &[Lanes]) -> Lengths {
        let mut lengths = Lengths::default();
        for coordinate in &self.coordinates {
            lengths.add(coordinate.gradient(&self.slots, weights), coordinate.momentum, coordinate.inverse_mass);
        }
        lengths
    }

    fn scale_momenta(&mut self, factor: Lanes) {
        for coordinate in &mut self.coordinates {
            coordinate.momentum *= factor;
        }
    }

    fn position(&self, coordinate: usize) -> Lanes {
        self.slots[coordinate]
    }

    fn momentum(&self, coordinate: usize) -> Lanes {
        self.coordinates[coordinate].momentum
    }

    fn kinetic_energy(&self) -> Lanes {
        self.coordinates.iter().fold(ZERO, |sum, c| sum + c.momentum * c.momentum * (0.5 * c.inverse_mass))
    }

    fn scalar_energy(&self) -> Lanes {
        ZERO
    }

    fn slopes(&self, coordinate: usize, slopes: &mut [Lanes]) {
        slopes.fill(ZERO);
        for slope in &self.coordinates[coordinate].slopes {
            slopes[slope.element] = self.slots[slope.slot];
        }
    }

    fn take_fault(&mut self) -> Option<Vec<f64>> {
        self.fault.take()
    }
}
