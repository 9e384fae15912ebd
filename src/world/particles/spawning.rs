//! Adding particles: one, a group, or a shape's fill.

use super::editor::Editor;
use super::fill::Planner;
use super::material::MaterialKind;
use super::matter::Matter;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::solver::particles::Motion;
use crate::world::ids::{GroupId, ParticleId};
use glam::{DVec2, Vec2};

/// A site of a fill this close to a particle is taken. No point inside a liquid is farther from one.
const TAKEN: f32 = 0.7;
/// The most sites that one particle can take.
const SITES_TAKEN: u64 = 4;

impl Editor<'_> {
    fn check_matter(&self, matter: &Matter) -> Result<(), Error> {
        matter.validate(&self.particles.materials, self.domain.units())
    }

    fn check_room(&self, count: u64) -> Result<(), Error> {
        self.domain.def().check_room(self.particles.len(), count)
    }

    /// `position` is in metres.
    pub fn spawn(&mut self, position: Vec2, matter: Matter) -> Result<ParticleId, Error> {
        self.check_matter(&matter)?;
        let layers = self.particles.materials.layers(matter.material);
        let position = self.bodies.check_free(position, layers, self.domain)?;
        self.check_room(1)?;
        self.centre_if_empty(position);
        let motion = Motion {
            position: self.bodies.clear_position(position, self.domain),
            velocity: self.domain.units().vector_in(matter.velocity),
        };
        let slots = self.add_particles(&[motion], &matter, None);
        Ok(self.particles.table.id_of_slot(slots[0]))
    }

    /// `particles` are positions in metres and velocities in m/s.
    pub fn spawn_group(
        &mut self,
        particles: &[(Vec2, Vec2)],
        matter: Matter,
    ) -> Result<GroupId, Error> {
        self.check_matter(&matter)?;
        self.check_room(particles.len() as u64)?;
        let (mut centre, layers) = (DVec2::ZERO, self.particles.materials.layers(matter.material));
        for &(position, velocity) in particles {
            centre +=
                self.bodies.check_free(position, layers, self.domain)? / particles.len() as f64;
            self.domain.units().check_velocity("velocity", velocity)?;
        }
        self.centre_if_empty(centre);
        let motions = particles.iter().map(|&(position, velocity)| {
            let turning = matter.spin * (position - centre.as_vec2()).perp();
            let velocity = self.domain.units().vector_in(matter.velocity + velocity + turning);
            Motion {
                position: self.bodies.clear_position(position.as_dvec2(), self.domain),
                velocity,
            }
        });
        Ok(self.add_group(&motions.collect::<Vec<_>>(), &matter))
    }

    pub fn fill(&mut self, shape: &Shape, matter: Matter) -> Result<GroupId, Error> {
        self.check_matter(&matter)?;
        self.domain.units().check_area(shape)?;
        self.domain.def().check_scale(shape)?;
        let (present, layers) =
            (self.particles.len(), self.particles.materials.layers(matter.material));
        let plan = Planner { domain: self.domain, bodies: self.bodies, present, layers }
            .plan(shape, &[])?;
        if self.check_room(plan.fewest.saturating_sub(SITES_TAKEN * present as u64)).is_err() {
            self.check_room(plan.sites)?;
        }

        self.centre_if_empty(plan.units.origin);
        let centre = plan.units.point_in(shape.moments().centre);
        let (velocity, mut motions) = (plan.units.vector_in(matter.velocity), Vec::new());
        plan.lattice.for_each_site(&plan.area, &plan.holes, |site| {
            let position = site.as_vec2();
            if !self.bodies.is_too_near(position, layers) && !self.is_taken(position) {
                let velocity = velocity + matter.spin * (site - centre).as_vec2().perp();
                motions.push(Motion { position, velocity });
            }
        });
        self.check_room(motions.len() as u64)?;
        Ok(self.add_group(&motions, &matter))
    }

    fn is_taken(&self, point: Vec2) -> bool {
        let particles = self.engine.particles();
        self.engine.index().within(particles, point - TAKEN, point + TAKEN).any(|slot| {
            let other = particles.position(slot);
            other.distance(point) < TAKEN && !self.bodies.separates(point, other)
        })
    }

    fn add_group(&mut self, motions: &[Motion], matter: &Matter) -> GroupId {
        let group = self.particles.groups.add(motions.len());
        let slots = self.add_particles(motions, matter, Some(group));
        if self.particles.materials.list()[matter.material.index()].kind == MaterialKind::Solid {
            self.bond_neighbours(&slots);
        }
        if slots.is_empty() {
            self.particles.groups.items.remove(&group);
        } else {
            self.particles.new_groups.push(group);
        }
        group
    }

    /// Adds particles in solver units, with no checks, and returns their slots.
    pub fn add_particles(
        &mut self,
        motions: &[Motion],
        matter: &Matter,
        group: Option<GroupId>,
    ) -> Vec<u32> {
        let (Matter { material, user_data, .. }, set) = (*matter, &mut *self.particles);
        let colour = matter.colour.unwrap_or(set.materials.list()[material.index()].colour);
        let (expiry, inverse_mass) =
            (self.now + f64::from(matter.lifetime), set.materials.inverse_mass(material));
        let slots = self.engine.house(motions, material.0.into(), inverse_mass, self.bodies);
        set.table.reserve(slots.len());
        for &slot in &slots {
            let index = set.table.add(slot, material, group, colour, expiry, user_data);
            set.table.refresh(index, self.engine.particles(), self.domain.units());
        }
        self.engine.link(&slots, self.bodies);
        set.materials.counts[material.index()] += slots.len();
        set.next_expiry = set.next_expiry.min(expiry);
        slots
    }
}
