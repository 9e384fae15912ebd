//! [`Level`]: editing obstacles and areas, and choosing the search for a query.

use super::agent::{Agent, WEIGHTS};
use super::clearance::Clearance;
use super::error::{LevelError, check, checked, checked_box, checked_query};
use super::ids::{AreaId, ObstacleId};
use super::path::Path;
use super::terrain::Terrain;
use super::waypoints::LocatedPoint;
use super::{point_search, tangent_search, weighted_search};
use crate::constrained::slots::Slots;
use crate::constrained::{ConstrainedTriangulation, Constraint, ConstraintId};
use crate::delaunay::marks::Marks;
use crate::delaunay::topology::edges_of;
use glam::DVec2;

/// A box with obstacles to walk around and areas to prefer or avoid. Lengths are in metres.
///
/// A polygon obstacle is solid, and any other is a wall of no thickness. Obstacles may overlap and
/// reach out of the box. A path may run along an obstacle, but not between two that touch.
///
/// ```
/// use vorofluid::constrained::Constraint;
/// use vorofluid::navigation::{Agent, Level};
///
/// let mut level = Level::new([0.0, 0.0], [8.0, 5.0])?;
/// let wall = level.add_obstacle(Constraint::segment([4.0, 0.0], [4.0, 4.0]))?;
/// let (from, to) = ([0.0, 1.0], [8.0, 1.0]);
/// assert_eq!(level.path(from, to)?.unwrap().length(), 10.0);
/// assert_eq!(level.path_for(&Agent::new(0.6), [1.0, 1.0], [7.0, 1.0])?, None);
/// level.translate_obstacle(wall, [0.0, 2.0])?;
/// assert_eq!(level.path(from, to)?.unwrap().length(), 8.0);
/// # Ok::<(), vorofluid::navigation::LevelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Level {
    mesh: ConstrainedTriangulation,
    bounds: [DVec2; 2],
    outer_box: ConstraintId,
    areas: Slots<Constraint>,
}

const CHECKED: &str = "the shape and the id have been checked";

impl Level {
    /// An empty box between two opposite corners.
    pub fn new(corner: impl Into<DVec2>, opposite: impl Into<DVec2>) -> Result<Self, LevelError> {
        let bounds = checked_box(corner.into(), opposite.into())?;
        let mut mesh = ConstrainedTriangulation::new();
        let outer_box = mesh.insert(Constraint::rect(bounds[0], bounds[1])).expect(CHECKED);
        Ok(Self { mesh, bounds, outer_box, areas: Slots::default() })
    }

    /// The lowest and highest corner of the box.
    pub fn bounds(&self) -> (DVec2, DVec2) {
        self.bounds.into()
    }

    /// Moves the box to two opposite corners. Obstacles and areas stay where they are.
    pub fn set_bounds(
        &mut self,
        corner: impl Into<DVec2>,
        opposite: impl Into<DVec2>,
    ) -> Result<(), LevelError> {
        let [low, high] = checked_box(corner.into(), opposite.into())?;
        self.mesh.replace(self.outer_box, Constraint::rect(low, high)).expect(CHECKED);
        self.bounds = [low, high];
        Ok(())
    }

    /// The triangulation of the box and the obstacles. Its constrained edges are all the walls.
    pub fn mesh(&self) -> &ConstrainedTriangulation {
        &self.mesh
    }

    /// Adds an obstacle.
    pub fn add_obstacle(&mut self, shape: Constraint) -> Result<ObstacleId, LevelError> {
        check(&shape)?;
        Ok(ObstacleId(self.mesh.insert(shape).expect(CHECKED)))
    }

    /// Gives an obstacle a new place or shape. If neither changed, the mesh is not touched.
    pub fn replace_obstacle(&mut self, id: ObstacleId, new: Constraint) -> Result<(), LevelError> {
        check(&new)?;
        self.mesh.replace(id.0, new).map_err(|_| LevelError::StaleObstacle(id))
    }

    /// Moves an obstacle by `offset`.
    pub fn translate_obstacle(
        &mut self,
        id: ObstacleId,
        offset: impl Into<DVec2>,
    ) -> Result<(), LevelError> {
        self.replace_obstacle(id, self.obstacle(id)?.transformed(0.0, offset))
    }

    /// Removes an obstacle and returns its shape.
    pub fn remove_obstacle(&mut self, id: ObstacleId) -> Result<Constraint, LevelError> {
        self.mesh.remove(id.0).map_err(|_| LevelError::StaleObstacle(id))
    }

    /// An obstacle's shape as it is now.
    pub fn obstacle(&self, id: ObstacleId) -> Result<&Constraint, LevelError> {
        self.mesh.constraint(id.0).map_err(|_| LevelError::StaleObstacle(id))
    }

    /// Every obstacle with its id.
    pub fn obstacles(&self) -> impl Iterator<Item = (ObstacleId, &Constraint)> {
        let obstacles = self.mesh.constraints().filter(|&(id, _)| id != self.outer_box);
        obstacles.map(|(id, shape)| (ObstacleId(id), shape))
    }

    /// Adds a polygon that agents can [give a weight](Agent::weight). Others ignore it.
    pub fn add_area(&mut self, polygon: Constraint) -> Result<AreaId, LevelError> {
        Ok(AreaId(self.areas.add(checked_area(polygon)?)))
    }

    /// Gives an area a new place or shape.
    pub fn replace_area(&mut self, id: AreaId, polygon: Constraint) -> Result<(), LevelError> {
        *self.areas.get_mut(id.0).ok_or(LevelError::StaleArea(id))? = checked_area(polygon)?;
        Ok(())
    }

    /// Removes an area and returns its polygon.
    pub fn remove_area(&mut self, id: AreaId) -> Result<Constraint, LevelError> {
        self.areas.remove(id.0).ok_or(LevelError::StaleArea(id))
    }

    /// An area's polygon as it is now.
    pub fn area(&self, id: AreaId) -> Result<&Constraint, LevelError> {
        self.areas.get(id.0).ok_or(LevelError::StaleArea(id))
    }

    /// Every area with its id.
    pub fn areas(&self) -> impl Iterator<Item = (AreaId, &Constraint)> {
        self.areas.iter().map(|(key, polygon)| (AreaId(key), polygon))
    }

    /// Whether `point` is in the free space or on its border.
    pub fn is_free(&self, point: impl Into<DVec2>) -> Result<bool, LevelError> {
        Ok(!self.free_locations(checked(point)?).is_empty())
    }

    /// The triangles inside the box and outside every solid, counter-clockwise.
    pub fn free_triangles(&self) -> impl Iterator<Item = [DVec2; 3]> + '_ {
        let mesh = self.mesh.mesh();
        let (mut flooded, mut free) = (Marks::default(), Vec::new());
        for seed in mesh.real_triangles() {
            let (first, mut done) = (flooded.len(), flooded.len());
            flooded.insert(seed);
            while let Some(&triangle) = flooded.members().get(done) {
                for edge in edges_of(triangle).into_iter().filter(|&e| !mesh.is_constrained(e)) {
                    let beyond = mesh.topology().twin(edge) / 3;
                    if mesh.is_real(beyond) {
                        flooded.insert(beyond);
                    }
                }
                done += 1;
            }
            if done > first && self.is_free_triangle(seed) {
                free.extend_from_slice(&flooded.members()[first..]);
            }
        }
        free.into_iter().map(|triangle| mesh.corners(triangle))
    }

    /// The shortest path for a point, or `None` if there is no way through or either end is inside
    /// a solid or outside the box.
    pub fn path(
        &self,
        from: impl Into<DVec2>,
        to: impl Into<DVec2>,
    ) -> Result<Option<Path>, LevelError> {
        self.path_for(&Agent::default(), from, to)
    }

    /// The cheapest path for the centre of `agent`, or `None` if it cannot get through or does not
    /// fit at either end.
    ///
    /// Without weights this is the true shortest path. With them, the route is chosen among about
    /// 200 points on the areas' borders and then refined, so a route that is cheaper by less than
    /// their spacing can be missed.
    pub fn path_for(
        &self,
        agent: &Agent,
        from: impl Into<DVec2>,
        to: impl Into<DVec2>,
    ) -> Result<Option<Path>, LevelError> {
        let [from, to] = checked_query(agent, from.into(), to.into())?;
        let weighted = agent.weights.iter().map(|&(id, weight)| match self.area(id)? {
            _ if !WEIGHTS.contains(&weight) => Err(LevelError::BadWeight(weight)),
            polygon => Ok((polygon, weight)),
        });
        let weighted = weighted.collect::<Result<Vec<_>, _>>()?;

        let mesh = self.mesh.mesh();
        let mut clearance = Clearance::new(mesh, self.bounds, agent.radius);
        let terrain = Terrain::new(weighted, clearance.rounding);
        let [starts, goals] = [from, to].map(|end| self.free_locations(end));
        let path = if clearance.is_point && (terrain.is_uniform() || from == to) {
            let pairs = starts.iter().flat_map(|start| goals.iter().map(move |goal| (start, goal)));
            let paths = pairs.filter_map(|(start, goal)| point_search::shortest(mesh, start, goal));
            paths.min_by(|a, b| a.length.total_cmp(&b.length))
        } else {
            let ends: [Vec<LocatedPoint>; 2] = [starts, goals].map(|locations| {
                locations.into_iter().flat_map(|end| clearance.end_positions(end)).collect()
            });
            if ends.iter().any(Vec::is_empty) {
                None
            } else if from == to {
                Some(Path::through(vec![from, to]))
            } else if terrain.is_uniform() {
                tangent_search::cheapest(&mut clearance, &terrain, &ends, Vec::new(), &|_| true)
            } else {
                weighted_search::cheapest(&mut clearance, &terrain, &ends, self.bounds)
            }
        };
        Ok(path.map(|path| path.with_ends(from, to)))
    }

    fn is_free_triangle(&self, triangle: u32) -> bool {
        self.mesh.polygons_over(triangle) == [self.outer_box]
    }

    fn free_locations(&self, point: DVec2) -> Vec<LocatedPoint> {
        let free_part = |(point, mut triangles): (DVec2, Vec<u32>)| {
            triangles.retain(|&triangle| self.is_free_triangle(triangle));
            (!triangles.is_empty()).then_some(LocatedPoint { point, triangles })
        };
        self.mesh.locations(point).into_iter().filter_map(free_part).collect()
    }
}

fn checked_area(polygon: Constraint) -> Result<Constraint, LevelError> {
    check(&polygon)?;
    polygon.is_polygon().then(|| polygon.checked().expect(CHECKED)).ok_or(LevelError::OpenArea)
}
