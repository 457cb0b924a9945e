use serde::Deserialize;

use crate::lanes::{Complex, Lanes, Mask, ONE, WIDTH, ZERO, get, set, splat, where_set};
use crate::methods::momentum_jump::Jump;
use crate::nuclei::Motion;
use crate::random::Generator;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "methods.ts"))]
#[serde(rename_all = "kebab-case")]
pub enum Frustrated {
    Keep,
    Reverse,
}

/// Decides when trajectories try to hop, and whether they can.
#[derive(Clone, Default)]
pub struct Switching {
    /// The probability of no attempt since the last one. The next comes when it falls below `threshold`, which
    /// gives the same statistics as a random number each step.
    survival: Lanes,
    threshold: Lanes,
    generators: [Generator; WIDTH],
    pub hops: Lanes,
    pub frustrated_hops: Lanes,
    /// The cost of the hops that were granted.
    pub unpaid: Lanes,
}

impl Switching {
    pub fn load(&mut self, lane: usize, key: f64) {
        self.generators[lane] = Generator::new(key);
        set(&mut self.hops, lane, 0.0);
        set(&mut self.frustrated_hops, lane, 0.0);
        set(&mut self.unpaid, lane, 0.0);
    }

    /// Records a step in which the active state lost that much of its population. Gives the lanes that now try to hop.
    #[inline(always)]
    pub fn lose(&mut self, lost: Lanes, population: Lanes) -> Mask {
        self.survival *= ONE - lost / (population + 1e-300);
        self.survival.simd_lt(self.threshold)
    }

    /// In the lanes of `mask`, draws one of `count` states in proportion to `weight`, and starts the next wait.
    pub fn draw(&mut self, mask: Mask, count: usize, weight: impl Fn(usize) -> Lanes) -> Lanes {
        let mut drawn = ZERO;
        for lane in where_set(mask) {
            let generator = &mut self.generators[lane];
            set(&mut drawn, lane, generator.choose(count, |state| get(&weight(state), lane)) as f64);
            set(&mut self.threshold, lane, generator.uniform());
            set(&mut self.survival, lane, 1.0);
        }
        drawn
    }

    /// An exponential deviate of mean 1 in each lane of `mask`.
    pub fn exponential(&mut self, mask: Mask) -> Lanes {
        let mut drawn = ZERO;
        where_set(mask).for_each(|lane| set(&mut drawn, lane, -self.generators[lane].uniform().ln()));
        drawn
    }

    /// Draws one of `count` terms of a sum in proportion to its size. Gives its index, and its value over its chance.
    pub fn draw_term(&mut self, mask: Mask, count: usize, term: impl Fn(usize) -> Complex) -> (Lanes, Complex) {
        let sizes: Vec<Lanes> = (0..count).map(|index| term(index).abs()).collect();
        let drawn = self.draw(mask, count, |index| sizes[index]);
        let (mut total, mut chosen) = (ZERO, Complex::ZERO);
        for (index, &size) in sizes.iter().enumerate() {
            total += size;
            chosen = Complex::select(drawn.simd_eq(splat(index as f64)), term(index), chosen);
        }
        (drawn, chosen * (total / (chosen.abs() + 1e-300)))
    }

    /// Pays `cost` out of the motion along `direction` in the lanes of `attempting`. Gives those that could.
    pub fn attempt(
        &mut self,
        nuclei: &mut dyn Motion,
        direction: &[Lanes],
        cost: Lanes,
        attempting: Mask,
        rule: Frustrated,
    ) -> Mask {
        let jump = Jump::new(nuclei, direction, cost);
        self.settle(nuclei, direction, &jump, attempting, rule)
    }

    /// Lets the lanes of `hopping` hop without paying `cost`, and gives them back.
    pub fn grant(&mut self, cost: Lanes, hopping: Mask) -> Mask {
        self.unpaid += hopping & cost;
        self.hops += hopping & ONE;
        hopping
    }

    /// [`Self::attempt`], for a jump that is already worked out.
    #[inline(always)]
    pub fn settle(
        &mut self,
        nuclei: &mut dyn Motion,
        direction: &[Lanes],
        jump: &Jump,
        attempting: Mask,
        rule: Frustrated,
    ) -> Mask {
        let (hopping, frustrated) = (attempting & jump.allowed, attempting & !jump.allowed);
        jump.apply(nuclei, direction, hopping, if rule == Frustrated::Reverse { frustrated } else { ZERO });
        self.hops += hopping & ONE;
        self.frustrated_hops += frustrated & ONE;
        hopping
    }
}
