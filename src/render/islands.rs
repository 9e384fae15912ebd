//! The colours that tell islands apart.

use super::look::AIR;
use crate::World;
use glam::Vec3;

const COLOURS: [Vec3; 6] = [
    Vec3::new(0.3, 0.65, 1.0),
    Vec3::new(1.0, 0.62, 0.25),
    Vec3::new(0.4, 0.85, 0.5),
    Vec3::new(0.95, 0.45, 0.7),
    Vec3::new(0.95, 0.88, 0.35),
    Vec3::new(0.65, 0.55, 1.0),
];
/// The share of its colour that an island keeps while it sleeps.
const ASLEEP: f32 = 0.35;

/// Gives each particle's colour by its index.
pub(super) fn island_colours(world: &World) -> impl Fn(usize) -> Vec3 {
    let (islands, numbers) = (world.islands(), world.particle_islands());
    // Going from left to right gives neighbours different colours, and keeps them through a sort.
    let mut order: Vec<usize> = (0..islands.len()).collect();
    order.sort_by(|&a, &b| islands[a].bounds.0.x.total_cmp(&islands[b].bounds.0.x));
    let mut colours = vec![AIR; islands.len()];
    for (number, colour) in order.into_iter().zip(COLOURS.into_iter().cycle()) {
        colours[number] = if islands[number].is_asleep { AIR.lerp(colour, ASLEEP) } else { colour };
    }
    move |index| colours[numbers[index]]
}
