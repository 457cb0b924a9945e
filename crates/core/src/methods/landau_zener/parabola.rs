use std::f64::consts::FRAC_PI_2;

use crate::lanes::{Lanes, ZERO, exp};

/// The squared gap through three times. On a linear crossing it is exactly a parabola, however narrow the crossing.
#[derive(Clone, Copy)]
pub struct Parabola {
    /// At the last of the times.
    value: Lanes,
    pub slope: Lanes,
    /// Half of the second derivative: at the minimum, `Z Z''`.
    pub curvature: Lanes,
}

impl Parabola {
    /// `steps` lie between the `gaps`.
    #[inline(always)]
    pub fn new(gaps: [Lanes; 3], steps: [f64; 2]) -> Self {
        let [first, second, value] = gaps.map(|gap| gap * gap);
        let (early, late) = ((second - first) * (1.0 / steps[0]), (value - second) * (1.0 / steps[1]));
        let curvature = (late - early) * (1.0 / (steps[0] + steps[1]));
        Self { value, slope: late + curvature * steps[1], curvature }
    }

    pub fn time_since_minimum(&self) -> Lanes {
        self.slope / (self.curvature + self.curvature)
    }

    pub fn minimum(&self) -> Lanes {
        (self.value - self.slope * self.time_since_minimum() * 0.5).fast_max(ZERO)
    }

    /// Belyaev and Lebedev 2011: `exp(-(pi / 2) sqrt(Z^3 / Z''))`.
    pub fn probability(&self) -> Lanes {
        exp(&(self.minimum() / self.curvature.sqrt() * -FRAC_PI_2))
    }
}
