//! A world's walls and bodies as a level to find paths in.

use super::world::World;
use crate::constrained::Constraint;
use crate::geometry::shape::{Form, Shape};
use crate::navigation::{Agent, Level, LevelError, ObstacleId, Path, checked_query};
use crate::world::bodies::{Body, BodyKind};
use crate::world::ids::BodyId;
use glam::{DVec2, Vec2};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// The polygon around a circle stands off it by at most 0.12% of the radius.
const CIRCLE_SIDES: u32 = 64;

/// A [`Level`] that follows the walls and bodies of a [`World`]. Particles are not in it.
///
/// A closed world's walls are the level's box. In an open world the box moves to leave a way
/// round everything. A circle becomes the polygon of 64 sides around it.
///
/// ```
/// use vorofluid::navigation::Agent;
/// use vorofluid::{Backend, BodyDef, BodyKind, Shape, World, WorldDef, WorldLevel};
///
/// let mut world = World::new(WorldDef::new(0.1).walls([0.0, 0.0], [8.0, 5.0]), Backend::cpu())?;
/// let mut level = WorldLevel::new(&world, &[BodyKind::Fixed, BodyKind::Kinematic]);
/// world.add_body(BodyDef::fixed(Shape::polyline([[4.0, 0.0], [4.0, 4.0]])))?;
/// assert_eq!(level.update(&world), 1);
/// let path = level.path_for(&Agent::default(), [0.0, 1.0], [8.0, 1.0])?;
/// assert_eq!(path.unwrap().length(), 10.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct WorldLevel {
    level: Level,
    kinds: Vec<BodyKind>,
    walls: Option<(Vec2, Vec2)>,
    followed: BTreeMap<BodyId, Followed>,
}

/// A body as the level last saw it.
#[derive(Clone, Debug)]
struct Followed {
    /// One for each of its shapes.
    obstacles: Vec<ObstacleId>,
    outlines: Vec<Shape>,
    pose: (DVec2, f64),
}

impl WorldLevel {
    /// The level of `world`, in which the bodies of the given `kinds` are obstacles.
    pub fn new(world: &World, kinds: &[BodyKind]) -> Self {
        let half = DVec2::splat(world.spacing().into());
        let level = Level::new(-half, half).expect("a spacing is above zero");
        let mut new = Self { level, kinds: kinds.to_vec(), walls: None, followed: BTreeMap::new() };
        new.update(world);
        new
    }

    /// Catches up with `world`, which may be another than last time, and returns the number of
    /// bodies that have moved, come or gone. The mesh changes only around those.
    pub fn update(&mut self, world: &World) -> usize {
        if self.walls != world.walls() {
            self.walls = world.walls();
            if let Some((low, high)) = self.walls {
                self.level.set_bounds(widen(low), widen(high)).expect("walls enclose an area");
            }
        }
        let blocks = |body: &Body| self.kinds.contains(&body.kind()) && !body.is_out_of_world();
        let mut changes = 0;
        let is_gone = |&id: &BodyId, _: &mut Followed| !world.body(id).is_ok_and(blocks);
        for (_, gone) in self.followed.extract_if(.., is_gone) {
            // The caller may have removed it already.
            gone.obstacles
                .into_iter()
                .for_each(|obstacle| _ = self.level.remove_obstacle(obstacle));
            changes += 1;
        }
        for (id, body) in world.bodies().filter(|(_, body)| blocks(body)) {
            let is_held = |&obstacle: &ObstacleId| self.level.obstacle(obstacle).is_ok();
            if self.followed.get(&id).is_some_and(|known| {
                known.pose == pose(body)
                    && body.outlines().eq(&known.outlines)
                    && known.obstacles.iter().all(is_held)
            }) {
                continue;
            }
            let known = self.followed.remove(&id).map(|known| known.obstacles).unwrap_or_default();
            let mut known = known.into_iter().filter(is_held).collect::<Vec<_>>().into_iter();
            let place = |shape: Shape| {
                let placed = match known.next() {
                    Some(old) => self.level.replace_obstacle(old, constraint(&shape)).map(|()| old),
                    None => self.level.add_obstacle(constraint(&shape)),
                };
                placed.expect("a body is within the range of f32")
            };
            let (obstacles, outlines) =
                (body.shapes().map(place).collect(), body.outlines().cloned().collect());
            known.for_each(|spare| _ = self.level.remove_obstacle(spare));
            self.followed.insert(id, Followed { obstacles, outlines, pose: pose(body) });
            changes += 1;
        }
        if changes > 0 {
            // A box that cannot grow is for the next query to report.
            _ = self.grow_bounds(&[], world.spacing().into());
        }
        changes
    }

    /// As [`Level::path_for`], but an open world's box is first made to hold both ends and the agent.
    pub fn path_for(
        &mut self,
        agent: &Agent,
        from: impl Into<DVec2>,
        to: impl Into<DVec2>,
    ) -> Result<Option<Path>, LevelError> {
        let [from, to] = checked_query(agent, from.into(), to.into())?;
        self.grow_bounds(&[from, to], 3.0 * agent.radius())?;
        self.level.path_for(agent, from, to)
    }

    /// The level as of the last update.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The level, for adding weighted areas and obstacles that the world does not have. Updates
    /// leave those alone.
    pub fn level_mut(&mut self) -> &mut Level {
        &mut self.level
    }

    /// The obstacle that stands for a body, or for the first of its shapes, if the level follows it.
    pub fn obstacle_of(&self, body: BodyId) -> Option<ObstacleId> {
        self.followed.get(&body).map(|known| known.obstacles[0])
    }

    /// Keeps an open world's box more than `gap` from `points` and all that it holds.
    fn grow_bounds(&mut self, points: &[DVec2], gap: f64) -> Result<(), LevelError> {
        if self.walls.is_some() {
            return Ok(());
        }
        let obstacles = self.level.obstacles().map(|(_, shape)| shape);
        let shapes = obstacles.chain(self.level.areas().map(|(_, shape)| shape));
        let corners = shapes.flat_map(Constraint::segments).flatten();
        let (low, high) = crate::geometry::bounds(corners.chain(points.iter().copied()));
        let (floor, ceiling) = self.level.bounds();
        if (low - gap).cmpgt(floor).all() && (high + gap).cmplt(ceiling).all() {
            return Ok(());
        }
        // Room to spare, so that a body on the move seldom outgrows the box.
        let size = (high - low).max(1e-6 * high.abs().max(low.abs())).max_element();
        let margin = gap + 0.25 * size;
        self.level.set_bounds(low - margin, high + margin)
    }
}

/// A circle's spin changes nothing.
fn pose(body: &Body) -> (DVec2, f64) {
    let (position, angle) = body.pose();
    let is_round = |shape: &Shape| matches!(shape.0, Form::Circle { centre: DVec2::ZERO, .. });
    (position, if body.outlines().all(is_round) { 0.0 } else { angle })
}

/// Corners go back through `f32`, which undoes the rounding of a body's frame: shapes that were
/// given as touching still touch.
fn constraint(shape: &Shape) -> Constraint {
    let as_given = |corner: &DVec2| widen(corner.as_vec2());
    match &shape.0 {
        Form::Polygon(corners) => Constraint::polygon(corners.iter().map(as_given)),
        Form::Polyline(corners) => Constraint::polyline(corners.iter().map(as_given)),
        Form::Circle { centre, radius } => {
            // Corners point along the axes, so a circle that rests on a wall overlaps it.
            let (centre, step) = (as_given(centre), 2.0 * PI / f64::from(CIRCLE_SIDES));
            let reach = radius / libm::cos(0.5 * step);
            let corner = |k: u32| centre + reach * DVec2::from_angle(f64::from(k) * step);
            Constraint::polygon((0..CIRCLE_SIDES).map(corner))
        }
    }
}

/// The same decimals as an `f64`, so that a query at 0.1 is on a wall that was put at 0.1.
fn widen(point: Vec2) -> DVec2 {
    let decimal = |value: f32| value.to_string().parse().unwrap_or(value.into());
    DVec2::new(decimal(point.x), decimal(point.y))
}
