use crate::lanes::{Complex, Lanes, ZERO};

/// What a block of trajectories contributes to the result at one time.
///
/// The series stand in the order of `ts/methods/series.ts`: diabatic populations, adiabatic populations, the real and
/// imaginary part of each coherence, the energy, and the method's own.
#[derive(Clone)]
pub struct Observation {
    states: usize,
    pub series: Vec<Lanes>,
    /// The potential energy that, with the kinetic and scalar energy, each trajectory conserves.
    pub electronic_energy: Lanes,
    /// The squared length of the amplitudes, which each trajectory conserves.
    pub norm: Lanes,
    pub hops: Lanes,
    pub frustrated_hops: Lanes,
}

impl Observation {
    pub fn new(states: usize, extra_series: usize) -> Self {
        let series = vec![ZERO; states * (states + 1) + 1 + extra_series];
        Self { states, series, electronic_energy: ZERO, norm: ZERO, hops: ZERO, frustrated_hops: ZERO }
    }

    /// Fills the diabatic populations and coherences from `<i|rho|j>`.
    #[inline(always)]
    pub fn set_density(&mut self, rho: impl Fn(usize, usize) -> Complex) {
        let mut next = 2 * self.states;
        for i in 0..self.states {
            self.series[i] = rho(i, i).re;
            for j in i + 1..self.states {
                Complex { re: self.series[next], im: self.series[next + 1] } = rho(i, j);
                next += 2;
            }
        }
    }

    pub fn adiabatic(&mut self) -> &mut [Lanes] {
        &mut self.series[self.states..2 * self.states]
    }

    pub fn energy(&mut self) -> &mut Lanes {
        &mut self.series[self.states * (self.states + 1)]
    }

    pub fn extra(&mut self) -> &mut [Lanes] {
        &mut self.series[self.states * (self.states + 1) + 1..]
    }
}
