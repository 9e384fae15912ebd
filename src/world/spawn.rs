//! Adding and removing particles.

use super::World;
use super::ids::{GroupId, ParticleId};
use super::material::MaterialKind;
use super::matter::Matter;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::solver::boundary::{Node, foot};
use crate::solver::model::SKIN;
use crate::solver::particles::Motion;
use glam::{DVec2, Vec2};

impl World {
    /// Adds a group of particles, each at a position in metres and with a velocity in m/s on top
    /// of its matter's. Lay them about 1.07 spacings apart, in a hexagonal lattice, for a calm
    /// start. A solid's particles are bonded to those within 1.25 spacings.
    ///
    /// A position outside the walls or inside a body is an error, and adds none of them.
    pub fn spawn_group(
        &mut self,
        particles: &[(Vec2, Vec2)],
        matter: impl Into<Matter>,
    ) -> Result<GroupId, Error> {
        let matter = matter.into();
        matter.validate(self)?;
        self.check_room(particles.len() as u64)?;
        let mut centre = DVec2::ZERO;
        for &(position, velocity) in particles {
            centre += self.check_free(position)? / particles.len() as f64;
            self.state.units.check_velocity("velocity", velocity)?;
        }
        self.centre_on_first(centre);
        let motions = particles.iter().map(|&(position, velocity)| {
            let turning = matter.spin * (position - centre.as_vec2()).perp();
            let velocity = self.state.units.vector_in(matter.velocity + velocity + turning);
            Motion { position: self.position_in(position.as_dvec2()), velocity }
        });
        Ok(self.add_group(motions.collect(), &matter))
    }

    pub(super) fn add_group(&mut self, motions: Vec<Motion>, matter: &Matter) -> GroupId {
        let group = self.state.groups.add(motions.len());
        let slots = self.add_particles(motions.into_iter(), matter, Some(group));
        if self.state.materials[matter.material.index()].kind == MaterialKind::Solid {
            self.bond_neighbours(&slots);
        }
        if slots.is_empty() {
            self.state.groups.items.remove(&group);
        } else {
            self.state.new_groups.push(group);
        }
        group
    }

    /// Adds one particle at `position`, in metres, whatever other particles are there: a crowd
    /// spreads out gently. Outside the walls or inside a body is an error.
    pub fn spawn(
        &mut self,
        position: impl Into<Vec2>,
        matter: impl Into<Matter>,
    ) -> Result<ParticleId, Error> {
        let matter = matter.into();
        matter.validate(self)?;
        let position = self.check_free(position.into())?;
        self.check_room(1)?;
        self.centre_on_first(position);
        let motion = Motion {
            position: self.position_in(position),
            velocity: self.state.units.vector_in(matter.velocity),
        };
        let slots = self.add_particles(std::iter::once(motion), &matter, None);
        Ok(self.state.roster.id_of_slot(slots[0]))
    }

    /// Removes a particle. The last in the lists takes its place there.
    pub fn remove_particle(&mut self, id: ParticleId) -> Result<(), Error> {
        self.remove_slots(&[self.state.roster.slot(id)?]);
        Ok(())
    }

    /// Removes the particles in `shape`, and returns how many there were.
    pub fn remove_particles_in(&mut self, shape: &Shape) -> Result<usize, Error> {
        self.state.units.check_area(shape)?;
        let slots = self.slots_in(shape);
        self.remove_slots(&slots);
        Ok(slots.len())
    }

    /// Every group that has particles left, oldest first.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.state.groups.items.keys().copied()
    }

    /// The particles left of a fill. It is an error once there are none.
    pub fn group(&self, id: GroupId) -> Result<Vec<ParticleId>, Error> {
        self.state.groups.get(id)?;
        let members = self
            .state
            .roster
            .records
            .iter()
            .zip(self.ids())
            .filter(|(record, _)| record.group() == Some(id));
        Ok(members.map(|(_, &member)| member).collect())
    }

    /// Removes the particles left of a fill.
    pub fn remove_group(&mut self, id: GroupId) -> Result<(), Error> {
        let slots = self.group(id)?.into_iter().map(|member| self.state.roster.slot(member));
        self.remove_slots(&slots.collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    pub(super) fn remove_slots(&mut self, slots: &[u32]) {
        self.wake_bodies_beside(slots);
        for &slot in slots {
            let index = self.state.roster.index_of_slot(slot);
            self.population[self.state.roster.derived.materials[index].index()] -= 1;
            if let Some(group) = self.state.roster.remove(index).group()
                && let Ok(count) = self.state.groups.get_mut(group)
            {
                *count = count.saturating_sub(1);
                if *count == 0 {
                    self.state.groups.items.remove(&group);
                }
            }
        }
        self.engine.remove(slots);
    }

    pub(super) fn add_particles(
        &mut self,
        motions: impl Iterator<Item = Motion>,
        matter: &Matter,
        group: Option<GroupId>,
    ) -> Vec<u32> {
        let Matter { material, user_data, .. } = *matter;
        let colour = matter.colour.unwrap_or(self.state.materials[material.index()].colour);
        let (expiry, inverse_mass) =
            (self.state.time + f64::from(matter.lifetime), self.inverse_mass(material));
        let slots: Vec<u32> = motions
            .map(|motion| self.engine.push(motion, material.0.into(), inverse_mass))
            .collect();
        for &slot in &slots {
            let index = self.state.roster.add(slot, material, group, colour, expiry, user_data);
            self.state.roster.refresh(index, &self.engine.core.particles, &self.state.units);
        }
        self.engine.link(&slots);
        self.population[material.index()] += slots.len();
        self.state.next_expiry = self.state.next_expiry.min(expiry);
        slots
    }

    pub(crate) fn check_room(&self, count: u64) -> Result<(), Error> {
        let (wanted, limit) =
            (count.saturating_add(self.len() as u64), self.state.def.max_particles);
        if wanted > limit as u64 { Err(Error::TooManyParticles { wanted, limit }) } else { Ok(()) }
    }

    /// Checks that a position and a velocity are in the range of input.
    pub(crate) fn check_motion(&self, position: Vec2, velocity: Vec2) -> Result<(), Error> {
        self.state.units.check_point("position", position)?;
        self.state.units.check_velocity("velocity", velocity).map(drop)
    }

    /// Whether a particle may be put at `position`, in metres: inside the walls and in no body.
    pub fn is_free(&self, position: impl Into<Vec2>) -> bool {
        self.check_free(position.into()).is_ok()
    }

    /// Checks that a particle may be at `position`.
    pub(super) fn check_free(&self, position: Vec2) -> Result<DVec2, Error> {
        let exact = self.state.units.check_point("position", position)?;
        if self.walls().is_some_and(|(low, high)| position.clamp(low, high) != position) {
            Err(Error::invalid("position", format!("{position} is outside the walls")))
        } else if self.state.bodies.items.values().any(|body| body.holds(exact)) {
            Err(Error::invalid("position", format!("{position} is inside a body")))
        } else {
            Ok(exact)
        }
    }

    /// A position in solver units, kept off the walls and obstacles. Particles at one point are
    /// parted by less than this margin, so none of them can end up on the far side.
    pub(super) fn position_in(&self, position: DVec2) -> Vec2 {
        const MARGIN: f32 = 0.5 * SKIN;
        let given = self.state.units.point_in(position).as_vec2();
        let is_near = |node: &Node| given.clamp(node.low, node.high).distance(given) < MARGIN;
        let position = self.stage.boundary.leaves(is_near).fold(given, |position, piece| {
            let (a, b) = piece.ends_from(&self.stage.bodies, position);
            let nearest = a.lerp(b, foot(a, b).clamp(0.0, 1.0));
            let lack = (MARGIN + piece.radius - nearest.length()).max(0.0);
            let moved = position - lack * nearest.normalize_or((b - a).perp().normalize_or_zero());
            // In a narrow wedge, the way off one side may lead through the other.
            if nearest != Vec2::ZERO && self.stage.separates(position, moved) {
                position
            } else {
                moved
            }
        });
        self.walls_in().map_or(position, |(low, high)| position.clamp(low + SKIN, high - SKIN))
    }

    /// An empty world takes its origin from its first particles.
    pub(super) fn centre_on_first(&mut self, point: DVec2) {
        if self.is_empty() {
            self.move_origin(point - self.state.units.origin);
        }
    }
}
