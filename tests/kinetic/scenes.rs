//! Seeded points, each a position and a velocity.

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};
use vorofluid::DVec2;
use vorofluid::kinetic::{KineticTriangulation, PointId, Settings};

pub type Mover = (DVec2, DVec2);

pub const SIDE: f64 = 100.0;

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}

pub fn boxed() -> Settings {
    Settings::default().walls(DVec2::ZERO, DVec2::splat(SIDE))
}

pub fn build(settings: Settings, movers: &[Mover]) -> (KineticTriangulation, Vec<PointId>) {
    let mesh = KineticTriangulation::from_points(settings, movers.iter().copied()).unwrap();
    let ids = mesh.points().collect();
    (mesh, ids)
}

pub fn movers(rows: &[[f64; 4]]) -> Vec<Mover> {
    rows.iter().map(|&[x, y, vx, vy]| (DVec2::new(x, y), DVec2::new(vx, vy))).collect()
}

/// The thesis's set-up: anywhere in the square, with each component of velocity in ±5.
pub fn random_mover(random: &mut Rng) -> Mover {
    let mut unit = || DVec2::new(random.f64(), random.f64());
    (unit() * SIDE, unit() * 10.0 - 5.0)
}

pub fn cloud(random: &mut Rng, count: usize) -> Vec<Mover> {
    (0..count).map(|_| random_mover(random)).collect()
}

/// A cloud whose discs are clear of each other and of the walls.
pub fn gas(random: &mut Rng, count: usize, radius: f64) -> Vec<Mover> {
    let mut gas: Vec<Mover> = Vec::new();
    while gas.len() < count {
        let (position, velocity) = random_mover(random);
        if position.min(SIDE - position).min_element() > radius
            && gas.iter().all(|(other, _)| other.distance(position) > 2.0 * radius)
        {
            gas.push((position, velocity));
        }
    }
    gas
}

pub fn lattice(side: i32) -> impl Iterator<Item = DVec2> {
    (0..side * side).map(move |at| DVec2::new(f64::from(at % side), f64::from(at / side)))
}

/// Both components are whole numbers within ±`reach`.
pub fn integer_vector(random: &mut Rng, reach: i32) -> DVec2 {
    DVec2::new(f64::from(random.i32(-reach..=reach)), f64::from(random.i32(-reach..=reach)))
}
