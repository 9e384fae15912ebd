//! Ways to draw a point, most of them rich in ties.

use fastrand::Rng;
use vorofluid::delaunay3d::DVec3;

pub type Draw = fn(&mut Rng) -> DVec3;

pub const KINDS: [(&str, Draw); 10] = [
    ("uniform", in_cube),
    ("lattice", |random| whole(random, 2)),
    ("few places", |random| whole(random, 1).abs()),
    ("lattice of tenths", |random| 0.1 * whole(random, 2) + 0.7),
    ("on a sphere", on_whole_sphere),
    ("rounded onto a sphere", |random| in_cube(random).normalize()),
    ("mostly in a plane", |random| {
        let point = whole(random, 3);
        point.with_z(if random.u8(..8) == 0 { point.z } else { point.x + point.y })
    }),
    ("two skew lines", |random| match f64::from(random.i32(-9..=9)) {
        along if random.bool() => DVec3::new(along, 0.0, 0.0),
        along => DVec3::new(0.0, along, 1.0),
    }),
    ("rounded onto a plane", |random| {
        let point = in_cube(random);
        point.with_z(0.3 * point.x - 0.7 * point.y)
    }),
    ("every scale", |random| whole(random, 2) * 10f64.powi([-44, -20, 0, 59][random.usize(..4)])),
];

/// Uniform from −1 to 1 along each axis.
pub fn in_cube(random: &mut Rng) -> DVec3 {
    DVec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0))
}

fn whole(random: &mut Rng, reach: i32) -> DVec3 {
    DVec3::from([(); 3].map(|()| f64::from(random.i32(-reach..=reach))))
}

fn on_whole_sphere(random: &mut Rng) -> DVec3 {
    let mut tries = std::iter::repeat_with(|| whole(random, 7));
    tries.find(|point| point.length_squared() == 50.0).unwrap()
}

pub fn draw_many(draw: Draw, random: &mut Rng, count: usize) -> Vec<DVec3> {
    (0..count).map(|_| draw(random)).collect()
}

pub const CORNERS: [[f64; 3]; 4] =
    [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0]];
