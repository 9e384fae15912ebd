//! Fielding's four scenes (§5.1.2), all of square lattices with a little randomness. The thesis
//! gives only their point counts, so the sizes and speeds here are ours.

use super::frames::{Fallible, Motion};
use super::noise::noise;
use super::simulated;
use std::f64::consts::TAU;
use vorofluid::{Backend, DVec2, Material, MaterialId, Vec2, World, WorldDef};

/// How far a point starts from its lattice site, in spacings.
const JITTER: f64 = 1e-2;
/// How far a point of the Static scene vibrates, in spacings.
const VIBRATION: f64 = 1e-4;
/// A spinning square's corner moves this many spacings an update: at the usual size and 60 updates
/// a second, one turn takes 20 s.
const CORNER_STEP: f64 = 0.074;
const SCRIPTED_UPDATES: usize = 1200;

/// The sites of a lattice of unit spacing, centred on the origin.
fn block(columns: usize, rows: usize, seed: usize) -> impl Iterator<Item = DVec2> {
    let middle = 0.5 * DVec2::new(columns as f64 - 1.0, rows as f64 - 1.0);
    (0..columns * rows).map(move |site| {
        let place = DVec2::new((site % columns) as f64, (site / columns) as f64);
        // Counting down keeps this noise apart from that of the updates.
        place - middle + JITTER * noise(site, usize::MAX - seed)
    })
}

/// The side of a square of about `count` points.
fn side(count: f64) -> usize {
    (count.sqrt().round() as usize).max(1)
}

/// A column of water 0.48 m wide and 0.84 m high spills into a square tank.
pub fn dam_break(count: usize) -> Fallible<Motion> {
    let columns = side(count as f64 * 24.0 / 42.0);
    let (rows, spacing) = ((count / columns).max(1), 0.48 / columns as f64);
    let tank = WorldDef::new(spacing as f32).walls([0.0, 0.0], [1.6, 1.6]);
    let middle = 0.5 * DVec2::new(columns as f64, rows as f64);
    let at_rest = |site: DVec2| (((site + middle) * spacing).as_vec2(), Vec2::ZERO);
    let mut world = World::new(tank, Backend::cpu())?;
    world.spawn_group(
        &block(columns, rows, 0).map(at_rest).collect::<Vec<_>>(),
        MaterialId::WATER,
    )?;
    simulated::record(world, 4.0)
}

/// Two brittle squares of side 0.44 m meet off centre at 10 m/s in empty space, and shatter.
pub fn explosion(count: usize) -> Fallible<Motion> {
    let side = side(0.5 * count as f64);
    let spacing = 0.44 / side as f64;
    let mut world = World::new(WorldDef::new(spacing as f32).gravity([0.0, 0.0]), Backend::cpu())?;
    let mut brittle = Material::solid("brittle");
    brittle.breaking_strain = 0.005;
    let brittle = world.add_material(brittle)?;
    for (seed, sign) in [-1.0, 1.0].into_iter().enumerate() {
        let (centre, velocity) = (sign * DVec2::new(0.3, 0.04), sign * DVec2::new(-5.0, 0.0));
        let thrown = |site: DVec2| ((centre + site * spacing).as_vec2(), velocity.as_vec2());
        world.spawn_group(&block(side, side, seed).map(thrown).collect::<Vec<_>>(), brittle)?;
    }
    simulated::record(world, 1.0)
}

/// Two rigid squares side by side turn clockwise, their corners just clearing each other.
pub fn spinning(count: usize) -> Motion {
    let side = side(0.5 * count as f64);
    let reach = side as f64 * 0.5f64.sqrt();
    let squares = [0, 1].map(|seed| block(side, side, seed).collect::<Vec<_>>());
    let at = move |update: usize| {
        let turn = DVec2::from_angle(-(update as f64 * CORNER_STEP / reach) % TAU);
        let centres = [-reach, reach].map(|x| DVec2::new(x, 0.0));
        let placed = squares
            .iter()
            .zip(centres)
            .flat_map(|(sites, centre)| sites.iter().map(move |&site| centre + turn.rotate(site)));
        placed.collect::<Vec<_>>()
    };
    Motion::scripted(at(0), SCRIPTED_UPDATES, move |update| Ok(at(update)))
}

/// The Static scene: one square, whose points vibrate too little to see.
pub fn vibrating(count: usize) -> Motion {
    let sites: Vec<DVec2> = block(side(count as f64), side(count as f64), 0).collect();
    Motion::scripted(sites.clone(), SCRIPTED_UPDATES, move |update| {
        let shaken =
            sites.iter().enumerate().map(|(at, &site)| site + VIBRATION * noise(at, update));
        Ok(shaken.collect())
    })
}
