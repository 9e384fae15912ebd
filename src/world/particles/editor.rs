//! Changes to particles that the engine and the bodies must follow.

use super::material::{Material, MaterialKind};
use super::set::ParticleSet;
use crate::Error;
use crate::solver::model::{REACH, SKIN};
use crate::world::bodies::Bodies;
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use crate::world::engine::{Engine, Horizon};
use crate::world::ids::{BodyId, MaterialId, ParticleId};
use glam::{DVec2, Vec2};

/// The particles, with all that has to stay in step with them, at the time `now`.
pub(crate) struct Editor<'a> {
    pub particles: &'a mut ParticleSet,
    pub engine: &'a mut Engine,
    pub bodies: &'a mut Bodies,
    pub domain: &'a mut Domain,
    pub now: f64,
}

impl Editor<'_> {
    pub fn wake_all(&mut self) {
        self.engine.wake_all();
        self.bodies.wake_all();
    }

    pub fn set_material(&mut self, id: MaterialId, material: Material) -> Result<(), Error> {
        let is_stressless = match material.kind {
            MaterialKind::Liquid => material.viscosity == 0.0,
            _ => material.friction == 0.0,
        };
        self.particles.materials.replace(id, material)?;
        self.wake_all();
        let (table, inverse_mass) =
            (&self.particles.table, self.particles.materials.inverse_mass(id));
        for (record, _) in
            table.records.iter().zip(&table.derived.materials).filter(|(_, own)| **own == id)
        {
            self.engine.change_material(record.slot, inverse_mass, is_stressless);
        }
        Ok(())
    }

    /// `position` is in metres.
    pub fn set_position(&mut self, id: ParticleId, position: Vec2) -> Result<(), Error> {
        let index = self.particles.table.index(id)?;
        let layers = self.particles.materials.layers(self.particles.table.derived.materials[index]);
        let position = self.bodies.check_free(position, layers, self.domain)?;
        let position = self.bodies.clear_position(position, self.domain);
        let slot = self.particles.table.records[index].slot;
        self.wake_bodies_beside(&[slot]);
        self.engine.place(slot, position, self.bodies);
        self.particles.table.refresh(index, self.engine.particles(), self.domain.units());
        Ok(())
    }

    /// `velocity` is in m/s.
    pub fn set_velocity(&mut self, id: ParticleId, velocity: Vec2) -> Result<(), Error> {
        let (table, units) = (&mut self.particles.table, self.domain.units());
        let index = table.index(id)?;
        let velocity = units.vector_in(units.check_velocity("velocity", velocity)?);
        self.engine.set_velocity(table.records[index].slot, velocity);
        table.refresh(index, self.engine.particles(), units);
        Ok(())
    }

    pub fn remove_slots(&mut self, slots: &[u32]) {
        self.wake_bodies_beside(slots);
        let ParticleSet { table, materials, groups, .. } = self.particles;
        for &slot in slots {
            let index = table.index_of_slot(slot);
            materials.counts[table.derived.materials[index].index()] -= 1;
            if let Some(group) = table.remove(index).group()
                && let Ok(count) = groups.get_mut(group)
            {
                *count = count.saturating_sub(1);
                if *count == 0 {
                    groups.items.remove(&group);
                }
            }
        }
        self.engine.remove(slots, self.bodies);
    }

    fn wake_bodies_beside(&mut self, slots: &[u32]) {
        let places = slots.iter().map(|&slot| self.engine.particles().position(slot));
        self.bodies.wake_beside(places, self.domain.units());
    }

    /// Clears the particles out of a body that has just appeared.
    pub fn make_way_for(&mut self, id: BodyId) -> Result<(), Error> {
        let (body, units) = (self.bodies.get(id)?, self.domain.units());
        let shapes: Vec<_> = body.shapes().map(|shape| units.shape_in(&shape)).collect();
        let near = body.bounds_in(units).widened(SKIN);
        let particles = self.engine.particles();
        // A wall of no thickness covers nothing; the particles on it are moved off by the solver.
        let is_covered = |&slot: &u32| {
            let material =
                &self.particles.materials.list()[particles.materials[slot as usize] as usize];
            let point = particles.position(slot).as_dvec2();
            body.stops(material.layers())
                && shapes.iter().any(|shape| shape.is_filled() && (shape.gap(point) as f32) < SKIN)
        };
        let covered: Vec<u32> =
            self.engine.index().within(particles, near.low, near.high).filter(is_covered).collect();
        self.remove_slots(&covered);
        self.wake_around(id)?;
        self.bodies.rebuild_boundary();
        Ok(())
    }

    /// Wakes what may touch or hang from a body that has just come, or is about to go.
    pub fn wake_around(&mut self, id: BodyId) -> Result<(), Error> {
        self.wake_within(self.bodies.get(id)?.bounds_in(self.domain.units()));
        self.bodies.wake_joined(id);
        Ok(())
    }

    /// Wakes what may touch anything in `bounds`.
    pub fn wake_within(&mut self, bounds: Bounds) {
        self.engine.wake_within(bounds.widened(REACH));
        self.bodies.wake_within(bounds, self.domain.units());
    }

    /// Sorts the solver's slots if that is due.
    pub fn sort_if_due(&mut self, horizon: Horizon) {
        let Some((new_slot, shift)) = self.engine.sort_if_due(horizon, self.bodies) else { return };
        self.particles.table.rename_slots(&new_slot);
        self.move_origin(shift * self.domain.units().spacing);
    }

    /// An empty world takes its origin from its first particles, at `point` in metres.
    pub fn centre_if_empty(&mut self, point: DVec2) {
        if self.particles.len() == 0 {
            self.move_origin(point - self.domain.units().origin);
        }
    }

    /// Moves the solver's origin by `shift` metres. The particles have moved with it already.
    fn move_origin(&mut self, shift: DVec2) {
        if shift != DVec2::ZERO {
            self.domain.move_origin(shift);
            self.bodies.follow_origin(self.domain.units());
        }
    }
}
