//! The agent of the `paths` view, which the interface calls the walker: a disc that goes to and fro
//! by the shortest path, and plans again when the level changes.

use vorofluid::navigation::{Agent, Level, LevelError};
use vorofluid::{BodyKind, DVec2, Vec2, World, WorldLevel};

/// As a share of the scene's longer side.
const RADIUS: f64 = 0.012;
/// As a share of the scene's longer side, each second.
const SPEED: f64 = 0.18;

pub struct PathAgent {
    level: WorldLevel,
    agent: Agent,
    speed: f64,
    position: DVec2,
    goal: DVec2,
    /// Where this trip began, which is the goal of the return trip.
    start: DVec2,
    /// The corners still ahead, the next one last. Empty if there is no way through.
    route: Vec<DVec2>,
    needs_plan: bool,
}

impl PathAgent {
    pub fn new(world: &World, (low, high): (Vec2, Vec2)) -> Self {
        let (low, size) = (low.as_dvec2(), (high - low).as_dvec2());
        let [start, goal] = [0.08, 0.92].map(|across| low + size * DVec2::new(across, 0.5));
        let kinds = [BodyKind::Fixed, BodyKind::Kinematic, BodyKind::Dynamic];
        Self {
            level: WorldLevel::new(world, &kinds),
            agent: Agent::new(RADIUS * size.max_element()),
            speed: SPEED * size.max_element(),
            position: start,
            goal,
            start,
            route: Vec::new(),
            needs_plan: true,
        }
    }

    pub fn level(&self) -> &Level {
        self.level.level()
    }

    pub fn radius(&self) -> f32 {
        self.agent.radius() as f32
    }

    pub fn position(&self) -> Vec2 {
        self.position.as_vec2()
    }

    pub fn goal(&self) -> Vec2 {
        self.goal.as_vec2()
    }

    /// The path from the agent to its goal, if there is one.
    pub fn route(&self) -> Option<Vec<Vec2>> {
        let corners = [&self.position].into_iter().chain(self.route.iter().rev());
        (!self.route.is_empty()).then(|| corners.map(|corner| corner.as_vec2()).collect())
    }

    pub fn set_goal(&mut self, goal: Vec2) {
        (self.start, self.goal, self.needs_plan) = (self.position, goal.as_dvec2(), true);
    }

    pub fn place(&mut self, point: Vec2) {
        (self.start, self.position, self.needs_plan) = (point.as_dvec2(), point.as_dvec2(), true);
    }

    pub fn advance(&mut self, world: &World, seconds: f64) -> Result<(), LevelError> {
        self.plan(world)?;
        let mut stride = self.speed * seconds;
        while let Some(&corner) = self.route.last().filter(|_| stride > 0.0) {
            let gap = self.position.distance(corner);
            self.position = self.position.move_towards(corner, stride);
            stride -= gap;
            if stride >= 0.0 && self.route.pop().is_some() && self.route.is_empty() {
                (self.start, self.goal, self.needs_plan) = (self.goal, self.start, true);
            }
        }
        self.plan(world)
    }

    /// Plans again if the level, the start or the goal has changed.
    fn plan(&mut self, world: &World) -> Result<(), LevelError> {
        if (self.level.update(world) > 0) | std::mem::take(&mut self.needs_plan) {
            self.route.clear();
            self.position = self.clear_of_walls(self.position);
            let goal = self.clear_of_walls(self.goal);
            if let Some(path) = self.level.path_for(&self.agent, self.position, goal)? {
                self.route.extend(path.points().iter().rev());
            }
        }
        Ok(())
    }

    /// Nudges `point` to where the disc fits, since no path starts or ends against a wall.
    fn clear_of_walls(&self, mut point: DVec2) -> DVec2 {
        let room = 1.01 * self.agent.radius();
        // In a corner, leaving one wall leads into the other, so it takes a few passes.
        for _ in 0..4 {
            for [a, b] in self.level().mesh().constrained_edges().map(|edge| edge.ends()) {
                let along = ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
                let foot = a.lerp(b, along);
                if foot.distance(point) < room {
                    point = foot + room * (point - foot).normalize_or((b - a).normalize().perp());
                }
            }
        }
        point
    }
}
