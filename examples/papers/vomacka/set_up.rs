//! The thesis's set-up (§6.2.1): 100 random discs in a box for 10 s, of which some start moving.

use crate::Fallible;
use glam::DVec2;
use vorofluid::kinetic::{KineticTriangulation, Settings};

pub const SIDE: f64 = 100.0;
pub const SECONDS: u32 = 10;
/// Out of the 100.
pub const MOVING: [usize; 5] = [10, 30, 50, 90, 100];
const COUNT: usize = 100;
pub const RADIUS: f64 = 1.0;
const TOP_SPEED: f64 = 5.0;

/// Uniform from −1 to 1 along each axis.
pub fn in_square(random: &mut fastrand::Rng) -> DVec2 {
    2.0 * DVec2::new(random.f64(), random.f64()) - 1.0
}

/// Places for discs that are clear of each other and of the walls.
pub fn places(seed: u64) -> Vec<DVec2> {
    let (mut random, mut places) = (fastrand::Rng::with_seed(seed), Vec::<DVec2>::new());
    while places.len() < COUNT {
        let place = 0.5 * SIDE + (0.5 * SIDE - RADIUS) * in_square(&mut random);
        if places.iter().all(|other| other.distance(place) > 2.0 * RADIUS) {
            places.push(place);
        }
    }
    places
}

/// Discs at `places`, of which the first `moving` go in straight lines.
pub fn discs(places: &[DVec2], moving: usize, radius: f64) -> Fallible<KineticTriangulation> {
    let mut random = fastrand::Rng::with_seed(0);
    let speed = |at| if at < moving { TOP_SPEED } else { 0.0 };
    let discs = (0..).zip(places).map(|(at, &place)| (place, speed(at) * in_square(&mut random)));
    let settings = Settings::default().radius(radius).walls(DVec2::ZERO, DVec2::splat(SIDE));
    Ok(KineticTriangulation::from_points(settings, discs)?)
}
