//! A state that differs from lane to lane, held as one mask for each state.

use crate::lanes::{Lanes, Mask, ZERO, splat};

/// The value of the one state that is chosen in each lane.
#[inline(always)]
pub fn pick(label: &[Mask], value: impl Fn(usize) -> Lanes) -> Lanes {
    label.iter().enumerate().fold(ZERO, |picked, (state, &mask)| picked | (mask & value(state)))
}

/// In the lanes of `mask`, chooses the state with the number in `states`.
pub fn activate(label: &mut [Mask], mask: Mask, states: Lanes) {
    for (state, chosen) in label.iter_mut().enumerate() {
        *chosen = mask.select(states.simd_eq(splat(state as f64)), *chosen);
    }
}
