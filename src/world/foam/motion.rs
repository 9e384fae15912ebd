//! How flecks move, change kind and die.

use super::fleck::{FleckKind, State};
use super::set::{Foam, Scales};
use crate::delaunay::topology::GHOST;
use crate::world::bodies::Sight;
use crate::world::particles::{Material, MaterialKind};
use crate::world::queries::Query;
use glam::Vec2;

/// The surface is this many spacings from its particles. A bubble farther than this from its host
/// looks for a nearer one.
const SURFACE: f32 = 0.5;
/// No point in a liquid is farther than this from a particle.
const INSIDE: f32 = 0.8;
/// Bubbles age at this rate, so that most reach the surface and one under a roof does not last.
const BUBBLE_AGEING: f32 = 0.4;
/// Spray takes up a wind's velocity in about this many beats.
const WIND_LAG: f32 = 6.0;

struct Mover<'a> {
    query: &'a Query<'a>,
    materials: &'a [Material],
    /// In solver units.
    gravity: Vec2,
    walls: Option<(Vec2, Vec2)>,
    dt: f32,
    /// The share of its difference from a wind that spray loses in this step.
    drag: f32,
}

impl Foam {
    pub(super) fn move_flecks(&mut self, query: &Query, materials: &[Material], scales: Scales) {
        let Scales { beat, dt } = scales;
        let (gravity, walls) = (query.domain.gravity_in(), query.domain.walls_in());
        let drag = 1.0 - libm::expf(-dt / (WIND_LAG * beat));
        let mover = Mover { query, materials, gravity, walls, dt, drag };
        self.flecks.retain_mut(|fleck| {
            fleck.life -=
                dt / beat * if fleck.kind == FleckKind::Bubble { BUBBLE_AGEING } else { 1.0 };
            fleck.life > 0.0 && mover.advance(fleck).is_some()
        });
    }
}

impl Mover<'_> {
    /// Gives `None` if the fleck dies.
    fn advance(&self, fleck: &mut State) -> Option<()> {
        let table = self.query.table;
        let found = fleck.find_host(table);
        if fleck.kind == FleckKind::Spray {
            return self.fly(fleck, found.or((table.len() > 0).then_some(0)));
        }
        let index = found?;
        fleck.index = index as u32;
        let slot = table.records()[index].slot;
        if fleck.kind == FleckKind::Bubble || self.is_enclosed(slot) {
            fleck.kind = FleckKind::Bubble;
            self.rise(fleck, slot)?;
        }
        Some(())
    }

    fn fly(&self, fleck: &mut State, host: Option<usize>) -> Option<()> {
        let (units, table) = (self.query.domain.units(), self.query.table);
        let from = units.point_in(fleck.position.as_dvec2()).as_vec2();
        let mut gain = units.vector_out(self.gravity_at(from)) * self.dt;
        if let Some(wind) = self.query.domain.fields().wind_at(from) {
            gain += self.drag * (units.vector_out(wind) - fleck.velocity);
        }
        fleck.position += (fleck.velocity + 0.5 * gain) * self.dt;
        fleck.velocity += gain;
        units.check_point("spray", fleck.position).ok()?;
        let to = units.point_in(fleck.position.as_dvec2()).as_vec2();
        let slot = host.map(|index| self.nearest(table.records()[index].slot, to));
        let layers = slot.map_or(1, |slot| self.material(slot).layers());
        if self.sight(layers).first(from, to - from).is_some() {
            return None;
        }
        let Some(slot) = slot else { return Some(()) };
        fleck.set_host(table.index_of_slot(slot), table);
        let motion = self.query.engine.particles().motions[slot as usize];
        let offset = to - motion.position;
        let is_closing = offset.dot(units.vector_in(fleck.velocity) - motion.velocity) < 0.0;
        let has_landed = (offset.length() < SURFACE && is_closing)
            || (offset.length() < INSIDE && self.is_enclosed(slot));
        if has_landed && !self.query.bodies.separates(to, motion.position) {
            (fleck.position, fleck.velocity) = (offset.clamp_length_max(SURFACE), Vec2::ZERO);
            fleck.kind = FleckKind::Foam;
            return (self.material(slot).kind == MaterialKind::Liquid).then_some(());
        }
        Some(())
    }

    /// A bubble of radius r rises at √(g·r), as those that are too large to stay round do.
    fn rise(&self, fleck: &mut State, slot: u32) -> Option<()> {
        let (particles, table) = (self.query.engine.particles(), self.query.table);
        let origin = particles.position(slot);
        let (down, strength) = self.gravity_at(origin).normalize_and_length();
        fleck.velocity = -(strength * fleck.radius).sqrt() * down;
        fleck.position += fleck.velocity * self.dt;
        if fleck.position.length_squared() <= SURFACE * SURFACE {
            return Some(());
        }
        let sight = self.sight(self.material(slot).layers());
        if let Some(roof) = sight.first(origin, fleck.position) {
            (fleck.position, fleck.velocity) = (0.8 * roof.offset, Vec2::ZERO);
        }
        let point = origin + fleck.position;
        let mut nearest = self.nearest(slot, point);
        if nearest != slot && self.query.bodies.separates(point, particles.position(nearest)) {
            nearest = slot;
        }
        fleck.set_host(table.index_of_slot(nearest), table);
        fleck.position = (point - particles.position(nearest)).clamp_length_max(INSIDE);
        let is_out = fleck.position.length() > SURFACE && fleck.position.dot(down) < 0.0;
        if is_out && !self.is_enclosed(nearest) {
            (fleck.position, fleck.velocity) =
                (fleck.position.clamp_length_max(SURFACE), Vec2::ZERO);
            fleck.kind = FleckKind::Foam;
        }
        (self.material(nearest).kind == MaterialKind::Liquid).then_some(())
    }

    /// Walks from `slot` to the particle nearest to `point`. In a Delaunay graph, every other
    /// particle has a neighbour that is nearer.
    fn nearest(&self, slot: u32, point: Vec2) -> u32 {
        let (particles, topology) =
            (self.query.engine.particles(), &self.query.engine.mesh().topology);
        let (mut best, mut least) = (slot, particles.position(slot).distance_squared(point));
        loop {
            let from = best;
            for other in topology.neighbours(from).filter(|&other| other != GHOST) {
                let distance = particles.position(other).distance_squared(point);
                if distance < least {
                    (best, least) = (other, distance);
                }
            }
            if best == from {
                return best;
            }
        }
    }

    fn gravity_at(&self, point: Vec2) -> Vec2 {
        self.query.domain.fields().added_to(self.gravity, point)
    }

    fn sight(&self, layers: u32) -> Sight<'_> {
        Sight { bodies: self.query.bodies, walls: self.walls, layers }
    }

    fn material(&self, slot: u32) -> &Material {
        &self.materials[self.query.engine.particles().materials[slot as usize] as usize]
    }

    fn is_enclosed(&self, slot: u32) -> bool {
        self.query.engine.particles().cells[slot as usize].is_enclosed()
    }
}
