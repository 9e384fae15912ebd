//! Finding particles and bodies by place and by the graph, and watching regions.

use super::world::World;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::graph::Role;
use crate::world::ids::{BodyId, ParticleId, RegionId};
use crate::world::queries::{Hit, RayHit, RegionEvent, Target};
use glam::Vec2;

impl World {
    /// The particles whose centres are in a box, circle or polygon, in no particular order.
    pub fn particles_in(&self, shape: &Shape) -> Result<Vec<ParticleId>, Error> {
        self.domain.units().check_area(shape)?;
        Ok(self.query().particles_in(shape))
    }

    /// The obstacles and bodies that overlap a shape, oldest first.
    pub fn bodies_in(&self, shape: &Shape) -> Result<Vec<BodyId>, Error> {
        self.domain.units().check_shape(shape)?;
        Ok(self.query().bodies_in(shape))
    }

    /// The particle nearest to `point`, in metres, unless the world is empty.
    pub fn nearest(&self, point: impl Into<Vec2>) -> Result<Option<ParticleId>, Error> {
        self.query().nearest(point.into())
    }

    /// The first particle on the way between two points, in metres. Each counts as a disc of
    /// radius 0.62 spacings, and a ray that starts in one hits it at once. Bodies are ignored:
    /// [`ray_cast_where`](Self::ray_cast_where) sees those too.
    pub fn ray_cast(
        &self,
        from: impl Into<Vec2>,
        to: impl Into<Vec2>,
    ) -> Result<Option<RayHit>, Error> {
        self.query().ray_cast(from.into(), to.into(), |_| true)
    }

    /// The first particle, body or wall on the way between two points, in metres, of those that
    /// `accepts` returns true for. A ray that starts in a particle or a body hits it at once.
    pub fn ray_cast_where(
        &self,
        from: impl Into<Vec2>,
        to: impl Into<Vec2>,
        accepts: impl FnMut(Target) -> bool,
    ) -> Result<Option<Hit>, Error> {
        self.query().ray_cast_where(from.into(), to.into(), accepts)
    }

    /// The particles that this one touches, counter-clockwise: its neighbours in the graph within
    /// 1.5 spacings. There are about six.
    pub fn neighbours(&self, id: ParticleId) -> Result<Vec<ParticleId>, Error> {
        self.query().neighbours(id)
    }

    /// The area that a particle owns, as a counter-clockwise polygon in metres: its Voronoi cell,
    /// cut to a disc of 0.75 spacings and by the walls and obstacles.
    pub fn cell(&self, id: ParticleId) -> Result<Vec<Vec2>, Error> {
        self.query().cell(id, self.particles.materials().layers(self.particle(id)?.material))
    }

    /// The groups of particles that touch, directly or through others, largest first.
    pub fn blobs(&self) -> Vec<Vec<ParticleId>> {
        self.query().blobs()
    }

    /// The outline of all the particles, as closed polylines in metres: counter-clockwise round
    /// matter and clockwise round bubbles. It runs along walls too. Spray of one or two particles
    /// has none.
    pub fn surface(&self) -> Vec<Vec<Vec2>> {
        self.query().surface()
    }

    /// Every edge of the Delaunay graph, long ones included, as places in
    /// [`positions`](Self::positions).
    pub fn graph_edges(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.engine
            .mesh()
            .edges()
            .map(|ends| ends.map(|slot| self.particles.table().index_of_slot(slot)))
    }

    /// The part that each particle played in the graph's last update, in the order of
    /// [`positions`](Self::positions).
    pub fn graph_roles(&self) -> impl Iterator<Item = Option<Role>> + '_ {
        self.particles.table().records().iter().map(|record| self.engine.role(record.slot))
    }

    /// Watches an area, as a sensor. Particles and bodies already in it enter at the next step.
    /// Particles are reported by [`region_events`](Self::region_events), and bodies by
    /// [`events`](Self::events).
    pub fn add_region(&mut self, shape: Shape) -> Result<RegionId, Error> {
        self.regions.add(shape, self.domain.units())
    }

    /// A region's area.
    pub fn region(&self, id: RegionId) -> Result<&Shape, Error> {
        self.regions.get(id)
    }

    /// Every region, oldest first.
    pub fn regions(&self) -> impl Iterator<Item = (RegionId, &Shape)> {
        self.regions.iter()
    }

    /// Moves or reshapes a region, and takes it off any body. The next step reports what it has
    /// gained and lost.
    pub fn set_region(&mut self, id: RegionId, shape: Shape) -> Result<(), Error> {
        self.regions.set(id, shape, self.domain.units())
    }

    /// Has a region move with a body from now on, as a sensor under a player's feet does. It does
    /// not report that body, and stays where it is if the body is removed.
    pub fn attach_region(&mut self, id: RegionId, body: BodyId) -> Result<(), Error> {
        self.regions.attach(id, body, self.bodies.get(body)?)
    }

    /// Stops watching an area. No event is reported for what is in it.
    pub fn remove_region(&mut self, id: RegionId) -> Result<(), Error> {
        self.regions.remove(id)
    }

    /// What changed in the regions between the ends of the last two steps.
    pub fn region_events(&self) -> &[RegionEvent] {
        self.regions.events()
    }
}
