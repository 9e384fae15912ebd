//! A blast, as a sudden change of velocity.

use super::editor::Editor;
use crate::error::{Error, in_range};
use crate::world::bounds::Bounds;
use glam::Vec2;

impl Editor<'_> {
    /// See [`World::explode`](crate::World::explode).
    pub fn explode(&mut self, centre: Vec2, radius: f32, speed: f32) -> Result<(), Error> {
        let units = *self.domain.units();
        let centre = units.point_in(units.check_point("center", centre)?).as_vec2();
        let radius = in_range("radius", radius, 0.0, units.range() as f32)? / units.spacing as f32;
        let speed = units.vector_in(units.check_velocity("speed", Vec2::new(speed, 0.0))?).x;
        // `density` is over water's. A cylinder in a fluid that is jolted gains 2 / (1 + density)
        // of the fluid's own speed.
        let gain = |point: Vec2, density: f32| {
            let (away, distance) = (point - centre).normalize_and_length();
            let share = if distance > 0.0 { (1.0 - distance / radius).max(0.0) } else { 0.0 };
            away * (speed * share * 2.0 / (1.0 + density))
        };
        let near = Bounds::around(centre, centre).widened(radius);
        let (particles, materials) = (self.engine.particles(), self.particles.materials.list());
        let hit = self.engine.index().within(particles, near.low, near.high).filter_map(|slot| {
            let (at, position) = (slot as usize, particles.position(slot));
            // What an emitter holds has a negative inverse mass.
            let inverse_mass = particles.cells[at].inverse_mass;
            let change = gain(position, inverse_mass.abs().recip());
            let layers = materials[particles.materials[at] as usize].layers();
            let is_hit = inverse_mass > 0.0
                && change != Vec2::ZERO
                && !self.bodies.shields(centre, position, layers);
            is_hit.then(|| (slot, particles.motions[at].velocity + change))
        });
        for (slot, velocity) in hit.collect::<Vec<_>>() {
            self.engine.set_velocity(slot, velocity);
            // The island must be stiff enough for it from the first substep.
            self.engine.mark_new(slot);
            let table = &mut self.particles.table;
            table.refresh(table.index_of_slot(slot), self.engine.particles(), &units);
        }
        self.bodies.blast(centre, near, gain);
        Ok(())
    }
}
