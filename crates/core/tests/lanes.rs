use liouville_core::lanes::{WIDTH, cos_sinc, exp, from_fn, get};

/// The largest angle of a block picks the branch for all its lanes, so each block reaches down to zero.
#[test]
fn cos_sinc_is_good_to_rounding_on_every_branch() {
    for largest in (-120..80).map(|power| 10f64.powf(f64::from(power) / 40.0)) {
        let angles = from_fn(|lane| largest * lane as f64 / (WIDTH - 1) as f64);
        let (cos, sinc) = cos_sinc(angles * angles);
        for lane in 0..WIDTH {
            let angle = get(&angles, lane);
            let expected_sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            assert!((get(&cos, lane) - angle.cos()).abs() < 1e-15, "cos of {angle}");
            assert!((get(&sinc, lane) - expected_sinc).abs() < 1e-15, "sinc of {angle}");
        }
    }
}

#[test]
fn exp_is_good_to_rounding() {
    for block in -7000..7000 {
        let arguments = from_fn(|lane| 0.1 * f64::from(block) + 0.0123 * lane as f64);
        let values = exp(&arguments);
        for lane in 0..WIDTH {
            let argument = get(&arguments, lane);
            assert!((get(&values, lane) / argument.exp() - 1.0).abs() < 1e-15, "exp of {argument}");
        }
    }
}
