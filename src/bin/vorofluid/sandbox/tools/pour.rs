//! Adding matter with the brush.

use super::speed::reference_speed;
use super::stroke::Stroke;
use std::collections::BTreeSet;
use vorofluid::{Error, MaterialId, Matter, Shape, Vec2, World};

/// The steps along a row and between rows, in spacings, of a hexagonal lattice that gives each
/// particle one spacing² of area.
const LATTICE: Vec2 = Vec2::new(1.074_57, 0.930_605);

/// Fills the empty space under the brush. New matter starts with a downward velocity, so that it
/// soon makes room for more.
pub fn pour(world: &mut World, stroke: &mut Stroke, material: MaterialId) -> Result<(), Error> {
    let falling = 0.3 * reference_speed(world) * world.gravity_at(stroke.end)?.normalize_or_zero();
    let matter = Matter::new(material).velocity(falling);
    let mut brushes = stroke.take_dabs().into_iter().map(|dab| Shape::circle(dab, stroke.radius));
    brushes.try_for_each(|brush| world.fill(&brush, matter).map(drop))
}

/// The shape of a solid being drawn. Only particles that are added together are bonded, so none
/// is added until the stroke ends.
#[derive(Default)]
pub struct SolidDraft {
    dabs: Vec<Vec2>,
}

impl SolidDraft {
    pub fn dabs(&self) -> &[Vec2] {
        &self.dabs
    }

    pub fn extend(&mut self, stroke: &mut Stroke) {
        for dab in stroke.take_dabs() {
            if self.dabs.last().is_none_or(|last| last.distance(dab) > 0.2 * stroke.radius) {
                self.dabs.push(dab);
            }
        }
    }

    /// Adds the solid's particles on a lattice, and removes the matter that they overlap.
    pub fn spawn(self, world: &mut World, radius: f32, material: MaterialId) -> Result<(), Error> {
        let (Some(&origin), steps) = (self.dabs.first(), LATTICE * world.spacing()) else {
            return Ok(());
        };
        let site = |[column, row]: [i32; 2]| {
            origin + steps * Vec2::new(column as f32 + 0.5 * (row & 1) as f32, row as f32)
        };
        let (mut sites, mut displaced) = (BTreeSet::new(), BTreeSet::new());
        for &dab in &self.dabs {
            let low = ((dab - origin - radius) / steps).floor().as_ivec2();
            let high = ((dab - origin + radius) / steps).ceil().as_ivec2();
            let near = (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| [x, y]));
            sites.extend(near.filter(|&at| site(at).distance(dab) <= radius));
            let room = Shape::circle(dab, radius + 0.5 * world.spacing());
            displaced.extend(world.particles_in(&room)?);
        }
        let free = sites.into_iter().map(site).filter(|&site| world.is_free(site));
        let particles: Vec<_> = free.map(|site| (site, Vec2::ZERO)).collect();
        // Spawning comes first, so that nothing is removed if the world has no room for the solid.
        world.spawn_group(&particles, material)?;
        displaced.into_iter().try_for_each(|particle| world.remove_particle(particle))
    }
}
