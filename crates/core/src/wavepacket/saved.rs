//! All that changes as a wavepacket moves, as plain numbers, so that another kernel can go on from there.

use num_complex::Complex64;

use super::wavefunction::Wavefunction;
use super::{Axis, Wavepacket};

impl Wavepacket {
    pub fn save(&self) -> Vec<f64> {
        let mut saved = Vec::new();
        for run in std::iter::once(self).chain(&self.other_runs) {
            saved.extend([run.shortest_step, run.work]);
            saved.extend(run.excitation.iter().map(|excitation| excitation.time));
            saved.extend(run.absorber.iter().flat_map(|absorber| &absorber.absorbed));
            saved.extend(run.psi.axes.iter().flat_map(|axis| [axis.start, axis.length, axis.points as f64]));
            saved.extend(run.psi.values.iter().flat_map(|value| [value.re, value.im]));
        }
        saved
    }

    /// `saved` must come from a wavepacket of the same spec.
    pub fn restore(&mut self, saved: &[f64]) {
        let mut numbers = saved.iter();
        self.read(&mut || *numbers.next().expect("the saved wavepacket is whole"));
    }

    fn read(&mut self, next: &mut dyn FnMut() -> f64) {
        (self.shortest_step, self.work) = (next(), next());
        self.excitation.iter_mut().for_each(|excitation| excitation.time = next());
        self.absorber.iter_mut().flat_map(|absorber| &mut absorber.absorbed).for_each(|share| *share = next());
        let axis = |axis: &Axis| Axis { start: next(), length: next(), points: next() as usize, ..*axis };
        let axes: Vec<Axis> = self.psi.axes.iter().map(axis).collect();
        if axes != self.psi.axes {
            (self.surfaces, self.fine_surfaces) = (self.spec.surfaces(&axes), None);
            self.psi = Wavefunction::new(axes, self.surfaces.states);
        }
        self.psi.values.fill_with(|| Complex64::new(next(), next()));
        self.other_runs.iter_mut().for_each(|run| run.read(next));
    }
}
