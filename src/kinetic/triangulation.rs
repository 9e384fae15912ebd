//! [`KineticTriangulation`]: making one, editing it and reading it.

use super::discs::Discs;
use super::error::{KineticError, MAX_POINTS, checked};
use super::event::Event;
use super::id::PointId;
use super::mesh::MovingMesh;
use super::points::Points;
use super::schedule::Schedule;
use super::settings::Settings;
use super::stats::Stats;
use super::trajectories::FIRST_POINT;
use crate::delaunay::Defect;
use crate::delaunay::topology::edges_of;
use glam::DVec2;
use std::collections::BTreeSet;

/// Forecasts are renewed once this many touched triangles for each point are waiting. Steering
/// every point once touches six for each.
const BACKLOG_PER_POINT: usize = 12;

/// A triangulation of points that move in straight lines, right at every time.
///
/// Time starts at zero and only goes forward; to look ahead, advance a clone. Edits and queries
/// are at the present [`time`](Self::time). The mesh is exact for the points' unrounded paths.
/// Cocircular points keep either diagonal, and collinear ones have edges but no triangles. While
/// points coincide, one has the edges and [represents](Self::representative) the rest.
///
/// ```
/// use vorofluid::kinetic::{Event, KineticTriangulation, Settings};
///
/// let mut mesh = KineticTriangulation::new(Settings::default().radius(0.5))?;
/// let bullet = mesh.insert([0.0, 0.0], [900.0, 0.0])?;
/// let target = mesh.insert([451.0, 0.0], [0.0, 0.0])?;
/// let [Event::Collision(hit)] = mesh.advance_to(1.0)? else { panic!("one hit") };
/// assert_eq!((hit.time(), hit.point(), hit.other()), (0.5, bullet, Some(target)));
/// assert_eq!(mesh.velocity(target)?.x, 900.0);
/// # Ok::<(), vorofluid::kinetic::KineticError>(())
/// ```
#[derive(Clone, Debug)]
pub struct KineticTriangulation {
    pub(super) now: f64,
    pub(super) points: Points,
    pub(super) mesh: MovingMesh,
    pub(super) schedule: Schedule,
    pub(super) discs: Discs,
    pub(super) events: Vec<Event>,
}

fn admit_velocity(velocity: impl Into<DVec2>) -> Result<DVec2, KineticError> {
    let velocity = velocity.into();
    checked(velocity).ok_or(KineticError::BadVelocity(velocity))
}

impl KineticTriangulation {
    /// A triangulation of no points.
    pub fn new(settings: Settings) -> Result<Self, KineticError> {
        settings.check()?;
        Ok(Self {
            now: 0.0,
            points: Points::default(),
            mesh: MovingMesh::new(settings.criterion),
            schedule: Schedule::new(settings.horizon),
            discs: Discs::new(&settings),
            events: Vec::new(),
        })
    }

    /// Triangulates pairs of a position in metres and a velocity in m/s. Each point's
    /// [index](PointId::index) is its place in the list.
    pub fn from_points(
        settings: Settings,
        points: impl IntoIterator<Item = (impl Into<DVec2>, impl Into<DVec2>)>,
    ) -> Result<Self, KineticError> {
        let mut this = Self::new(settings)?;
        let start_path = |(position, velocity)| this.start_path(position, velocity);
        let vertices = points.into_iter().map(start_path).collect::<Result<_, _>>()?;
        this.mesh.link_all(vertices, 0.0);
        this.refresh();
        this.mesh.touched.shrink_to_fit();
        this.mesh.changes.shrink_to_fit();
        Ok(this)
    }

    /// Adds a point at `position` in metres, moving at `velocity` in m/s. It may overlap others.
    pub fn insert(
        &mut self,
        position: impl Into<DVec2>,
        velocity: impl Into<DVec2>,
    ) -> Result<PointId, KineticError> {
        let vertex = self.start_path(position, velocity)?;
        self.mesh.link(vertex, None, self.now);
        self.refresh();
        Ok(self.points.id(vertex))
    }

    /// Removes a point and returns its position in metres. Every other id stays valid.
    pub fn remove(&mut self, point: PointId) -> Result<DVec2, KineticError> {
        let vertex = self.points.vertex(point)?;
        self.mesh.remove(vertex, self.now);
        self.discs.remove(vertex);
        self.points.remove(vertex);
        self.refresh();
        Ok(self.mesh.paths.position(vertex, self.now))
    }

    /// Gives a point, and the rest of its cluster, a new velocity in m/s. A curved path is a
    /// series of these.
    pub fn set_velocity(
        &mut self,
        point: PointId,
        velocity: impl Into<DVec2>,
    ) -> Result<(), KineticError> {
        self.steer(&[(self.points.vertex(point)?, admit_velocity(velocity)?)]);
        Ok(())
    }

    /// Makes `members` a cluster moving at `velocity` in m/s. From now on they share every change
    /// of velocity, and bounce as one body that cannot turn.
    ///
    /// They leave the clusters they were in, so a cluster of one sets a point free.
    pub fn form_cluster(
        &mut self,
        members: impl IntoIterator<Item = PointId>,
        velocity: impl Into<DVec2>,
    ) -> Result<(), KineticError> {
        let velocity = admit_velocity(velocity)?;
        let members = members.into_iter().map(|member| self.points.vertex(member));
        let members = Vec::from_iter(members.collect::<Result<BTreeSet<_>, _>>()?);
        if let Some(&first) = members.first() {
            self.points.form_cluster(&members);
            self.steer(&[(first, velocity)]);
        }
        Ok(())
    }

    /// The present time, in seconds.
    pub fn time(&self) -> f64 {
        self.now
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every point, in order of index.
    pub fn points(&self) -> impl Iterator<Item = PointId> + '_ {
        self.points.vertices().map(|vertex| self.points.id(vertex))
    }

    /// Where a point is, in metres.
    pub fn position(&self, point: PointId) -> Result<DVec2, KineticError> {
        Ok(self.mesh.paths.position(self.points.vertex(point)?, self.now))
    }

    /// A point's velocity, in m/s.
    pub fn velocity(&self, point: PointId) -> Result<DVec2, KineticError> {
        Ok(self.mesh.paths.velocity(self.points.vertex(point)?))
    }

    /// The point that edges and triangles name for this one's position: itself, unless it
    /// coincides with another.
    pub fn representative(&self, point: PointId) -> Result<PointId, KineticError> {
        Ok(self.points.id(self.representative_vertex(point)?))
    }

    /// Every triangle, counter-clockwise. Together they cover the convex hull.
    pub fn triangles(&self) -> impl Iterator<Item = [PointId; 3]> + '_ {
        (self.mesh.topology.finite_triangles())
            .filter(|(_, corners)| corners.iter().all(|&corner| corner >= FIRST_POINT))
            .map(|(_, corners)| corners.map(|corner| self.points.id(corner)))
    }

    /// Every edge once, the lower index first.
    pub fn edges(&self) -> impl Iterator<Item = [PointId; 2]> + '_ {
        let topology = &self.mesh.topology;
        (topology.finite_triangles().flat_map(|(triangle, _)| edges_of(triangle)))
            .filter(|&edge| edge < topology.twin(edge))
            .filter_map(|edge| self.mesh.ends(edge))
            .map(|ends| ends.map(|end| self.points.id(end)))
    }

    /// The points joined to this one, or to its representative, counter-clockwise.
    pub fn neighbours(
        &self,
        point: PointId,
    ) -> Result<impl Iterator<Item = PointId> + '_, KineticError> {
        Ok(self
            .mesh
            .neighbours(self.representative_vertex(point)?)
            .map(|other| self.points.id(other)))
    }

    /// The other points whose safety discs touch or overlap this one's, in order of index.
    pub fn overlaps(
        &self,
        point: PointId,
    ) -> Result<impl Iterator<Item = PointId> + '_, KineticError> {
        let (centre, mesh) = (self.points.vertex(point)?, &self.mesh);
        // Every point has a Delaunay neighbour nearer to the centre, so a flood finds them all.
        let (mut found, mut frontier) = (BTreeSet::new(), vec![self.representative_vertex(point)?]);
        while let Some(vertex) = frontier.pop() {
            if self.discs.overlap(&mesh.paths, [centre, vertex], self.now) && found.insert(vertex) {
                frontier.extend(mesh.neighbours(vertex).chain(mesh.duplicates(vertex)));
            }
        }
        found.remove(&centre);
        Ok(found.into_iter().map(|vertex| self.points.id(vertex)))
    }

    /// The work done so far. Counting the queue takes O(n).
    pub fn stats(&self) -> Stats {
        self.schedule.stats()
    }

    /// Checks, exactly and in O(n), that every point is used, that the triangles are
    /// counter-clockwise and cover the convex hull once, and that every edge meets the
    /// [criterion](super::Criterion). One that does not is [`Defect::NotDelaunay`] under either.
    pub fn validate(&self) -> Result<(), Defect> {
        self.mesh.validate(self.points.vertices(), self.now)
    }

    fn representative_vertex(&self, point: PointId) -> Result<u32, KineticError> {
        let vertex = self.points.vertex(point)?;
        Ok(self.mesh.host(vertex).unwrap_or(vertex))
    }

    /// Checks a new point and gives it a vertex, which is still to be linked.
    fn start_path(
        &mut self,
        position: impl Into<DVec2>,
        velocity: impl Into<DVec2>,
    ) -> Result<u32, KineticError> {
        let position = position.into();
        checked(position).ok_or(KineticError::BadPosition(position))?;
        let velocity = admit_velocity(velocity)?;
        if !self.discs.is_within_walls(position) {
            return Err(KineticError::OutsideWalls(position));
        } else if self.len() == MAX_POINTS {
            return Err(KineticError::TooManyPoints);
        }
        let vertex = self.points.add();
        self.mesh.start_path(vertex, position, velocity, self.now);
        self.discs.add(&self.mesh.paths, vertex, self.now);
        Ok(vertex)
    }

    /// Gives each vertex's cluster its velocity, all at once.
    pub(super) fn steer(&mut self, velocities: &[(u32, DVec2)]) {
        let members = || {
            let cluster =
                |&(vertex, velocity)| self.points.cluster(vertex).map(move |v| (v, velocity));
            velocities.iter().flat_map(cluster)
        };
        for (vertex, velocity) in members() {
            self.discs.before_steering(&self.mesh.paths, vertex, velocity, self.now);
        }
        for (vertex, velocity) in members() {
            self.mesh.steer(vertex, velocity, self.now);
        }
        for (vertex, _) in members() {
            self.discs.after_steering(&self.mesh.paths, vertex, self.now);
        }
        // New forecasts can wait until time is about to move, so that many changes of velocity at
        // one instant, as when touching discs are struck, share them. The limit only bounds the
        // memory.
        if self.mesh.backlog() > BACKLOG_PER_POINT * self.len() {
            self.refresh();
        }
    }

    /// Brings the predictions up to date with the mesh.
    pub(super) fn refresh(&mut self) {
        self.mesh.changes.clear();
        self.schedule.refresh(&mut self.mesh, self.now, |mesh, pair, deadline| {
            self.discs.watch(&mesh.paths, pair, self.now, deadline);
        });
    }
}
