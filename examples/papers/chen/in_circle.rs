//! Chen's experiment 1: one corner of a rectangle is nudged off the circle of the other three.

use super::arithmetic::{Arithmetic, Inexact};
use crate::Fallible;
use crate::experiment::{Experiment, Outcome};
use glam::DVec2;
use num_bigint::{BigInt, ToBigInt};
use std::cmp::Ordering;
use vorofluid::delaunay::Triangulation;

pub const EXPERIMENT: Experiment = Experiment {
    name: "in-circle",
    source: "Chen §5.1",
    finding: "plain doubles are wrong for 0.8% of nudges of 1e-11, 19% at 1e-14 and 94% at 1e-16. \
              Exact arithmetic on the fractions is never wrong.",
    run,
};

const TRIALS: usize = 200_000;
/// The plain test takes a smaller determinant for zero.
const TOLERANCE: f64 = 1e-14;

/// Counts of wrong answers.
#[derive(Debug, Default, PartialEq)]
struct Errors {
    /// Of the plain test, about the fractions.
    inexact: usize,
    /// Of an exact test on the nearest doubles, about the fractions.
    rounding: usize,
    /// Of the library, about the doubles that it is given.
    library: usize,
}

/// With nudges of 10^−`digits`. An ordering is that of the nudged corner's distance from the centre
/// and the radius.
fn count_errors(digits: u32, trials: usize) -> Fallible<Errors> {
    let (mut random, mut errors) = (fastrand::Rng::with_seed(1), Errors::default());
    let inverse = 10i128.pow(digits);
    for _ in 0..trials {
        let [a, b, c, d] = [(); 4].map(|()| random.i128(1..=100));
        let [sign_x, sign_y] = [(); 2].map(|()| if random.bool() { 1 } else { -1 });
        // |(a/b, c/d) + signs/inverse|² − |(a/b, c/d)|², times b·d·inverse²/2.
        let truth = ((sign_x * a * d + sign_y * c * b) * inverse + b * d).cmp(&0);

        let corner = DVec2::new(a as f64 / b as f64, c as f64 / d as f64);
        let nudged = corner + DVec2::new(sign_x as f64, sign_y as f64) / inverse as f64;
        let quad = [corner.with_x(-corner.x), -corner, corner.with_y(-corner.y), nudged];
        let plain = match Inexact::in_circle(quad) {
            determinant if determinant.abs() < TOLERANCE => Ordering::Equal,
            determinant => 0f64.total_cmp(&determinant),
        };
        let as_given = squared_length(nudged)?.cmp(&squared_length(corner)?);
        errors.inexact += usize::from(plain != truth);
        errors.rounding += usize::from(as_given != truth);
        // Either diagonal is right for a tie.
        errors.library += usize::from(as_given.is_ne() && as_given.is_lt() != is_inside(quad)?);
    }
    Ok(errors)
}

/// Exact, in a unit in which every double over 2⁻¹² is whole.
fn squared_length(point: DVec2) -> Fallible<BigInt> {
    let [x, y] = (point * 2f64.powi(64)).to_array().map(|value| value.to_bigint());
    x.zip(y).map(|(x, y)| x.pow(2) + y.pow(2)).ok_or("a point is not finite".into())
}

/// The last corner is inside the others' circle just if the Delaunay diagonal ends at it.
fn is_inside(quad: [DVec2; 4]) -> Fallible<bool> {
    let mesh = Triangulation::from_points(quad)?;
    Ok(mesh.edges().any(|ends| ends.iter().all(|end| end.index() % 2 == 1)))
}

fn run() -> Fallible<Outcome> {
    let mut outcome =
        Outcome::new("Nudge | Wrong: plain doubles | by rounding the input | library");
    for digits in 10..=17 {
        let Errors { inexact, rounding, library } = count_errors(digits, TRIALS)?;
        let [inexact, rounding] = [inexact, rounding].map(|n| 100.0 * n as f64 / TRIALS as f64);
        outcome.row(format!("1e-{digits} | {inexact:.1}% | {rounding:.1}% | {library}"));
    }
    Ok(outcome)
}

#[test]
fn plain_doubles_fail_on_small_nudges_and_the_library_never_does() {
    assert_eq!(count_errors(3, 3000).unwrap(), Errors::default());
    for digits in 12..=17 {
        let errors = count_errors(digits, 3000).unwrap();
        assert!(errors.inexact > 10 && errors.library == 0, "{digits}: {errors:?}");
    }
}
