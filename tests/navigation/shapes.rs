//! Seeded constraints, from the ordinary to the kinds that break rounded crossings.

use fastrand::Rng;
use std::f64::consts::TAU;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;

pub type Family = fn(&mut Rng) -> Constraint;

pub fn point(random: &mut Rng) -> DVec2 {
    DVec2::new(random.f64(), random.f64()) * 10.0
}

pub fn grid_point(random: &mut Rng) -> DVec2 {
    DVec2::new(random.u8(0..=10).into(), random.u8(0..=10).into())
}

fn jitter(random: &mut Rng, point: DVec2) -> DVec2 {
    let mut steps = || f64::from(random.i8(-3..=3)) * f64::EPSILON;
    point + point * DVec2::new(steps(), steps())
}

fn any_kind(random: &mut Rng, mut point: impl FnMut(&mut Rng) -> DVec2) -> Constraint {
    let points: Vec<DVec2> = (0..random.usize(1..=4)).map(|_| point(random)).collect();
    if random.bool() { Constraint::polyline(points) } else { Constraint::polygon(points) }
}

pub fn scattered(random: &mut Rng) -> Constraint {
    any_kind(random, point)
}

/// Overlaps, repeats, junctions and several crossings in one point, all exact.
pub fn on_a_grid(random: &mut Rng) -> Constraint {
    any_kind(random, |random| (grid_point(random) / 2.0).floor() - 2.0)
}

/// The same, but each only to within rounding.
pub fn on_a_turned_grid(random: &mut Rng) -> Constraint {
    on_a_grid(random).transformed(0.7, [0.1, 0.3])
}

/// Few enough positions that the mesh keeps collapsing to a line.
pub fn mostly_collinear(random: &mut Rng) -> Constraint {
    any_kind(random, |random| DVec2::new(random.u8(0..6).into(), (random.u8(0..25) / 24).into()))
}

pub fn through_one_point(random: &mut Rng) -> Constraint {
    let (centre, arm) = (DVec2::new(0.1, 0.7), DVec2::from_angle(random.f64() * TAU));
    Constraint::segment(centre + arm * random.f64(), centre - arm * random.f64())
}

/// Here the representable points are far closer together than the crossings' scatter.
pub fn through_the_origin(random: &mut Rng) -> Constraint {
    let arm = DVec2::from_angle(random.f64() * TAU);
    Constraint::segment(arm * random.f64(), -arm * random.f64())
}

pub fn nearly_parallel(random: &mut Rng) -> Constraint {
    if random.u8(0..5) == 0 {
        return scattered(random);
    }
    let [a, b] = [(); 2].map(|()| {
        let on_line = DVec2::new(1.0, 2.0).lerp(DVec2::new(9.0, 7.0), random.f64());
        jitter(random, on_line)
    });
    Constraint::segment(a, b)
}

/// The whole scene is a few representable points across.
pub fn among_last_digits(random: &mut Rng) -> Constraint {
    any_kind(random, |random| 1.0 + grid_point(random) * f64::EPSILON)
}

pub fn of_every_size(random: &mut Rng) -> Constraint {
    any_kind(random, |random| (point(random) - 5.0) * 10f64.powi(random.i32(-62..59)))
}

/// A small polygon or wall somewhere in or just beyond the box from (0, 0) to (10, 10).
pub fn obstacle(random: &mut Rng) -> Constraint {
    let centre = point(random);
    any_kind(random, |random| centre + (point(random) - 5.0) * 0.45)
}

/// The same on whole numbers, so that obstacles touch and line up.
pub fn grid_obstacle(random: &mut Rng) -> Constraint {
    let centre = grid_point(random);
    let near = |random: &mut Rng| centre + ((grid_point(random) - 5.0) * 0.4).round();
    match random.u8(0..3) {
        0 => Constraint::rect(centre, near(random)),
        _ => any_kind(random, near),
    }
}
