//! Refusing a tangle of segments before meshing it: n of them can cross n²/2 times.

use crate::failure::Failure;
use vorofluid::DVec2;

const MAX_CROSSINGS: f64 = 5e6;
/// The sample is sized so that an input at the limit shows this many crossings in it, which gives
/// the estimate to about 5%.
const HITS_AT_LIMIT: f64 = 400.0;
const MAX_TRIALS: f64 = 8e6;
/// Multiples of these, modulo 1, spread evenly over the unit square (the R₂ sequence).
const STRIDE: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);

/// Estimates the number of crossings from a fixed sample of pairs.
pub fn check(name: &str, count: usize, ends: impl Fn(usize) -> [DVec2; 2]) -> Result<(), Failure> {
    let pairs = 0.5 * (count as f64).powi(2);
    if pairs <= MAX_CROSSINGS {
        return Ok(());
    }
    let straddles = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    let is_hit = |&trial: &u32| {
        let pair = ((STRIDE * f64::from(trial)).fract() * count as f64).to_array();
        let [first, second] = pair.map(|at| ends((at as usize).min(count - 1)));
        straddles(first, second) && straddles(second, first)
    };
    let trials = (pairs * HITS_AT_LIMIT / MAX_CROSSINGS).min(MAX_TRIALS);
    let estimate = pairs * (0..trials as u32).filter(is_hit).count() as f64 / trials;
    if estimate > MAX_CROSSINGS {
        return Err(Failure::bad_input(format!(
            "{name}: its segments cross about {estimate:.1e} times, and the limit is {MAX_CROSSINGS:e}"
        )));
    }
    Ok(())
}
