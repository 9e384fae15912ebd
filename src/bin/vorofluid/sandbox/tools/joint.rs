//! Joining bodies to each other, or to the background.

use super::error::ToolError;
use super::pin::{Pin, extent, holds_at, is_free};
use super::speed::EARTH_GRAVITY;
use super::stroke::Stroke;
use vorofluid::{BodyId, JointDef, JointId, JointKind, Vec2, World};

/// Each kind's name and hint.
pub const JOINT_KINDS: [(JointKind, &str, &str); 5] = [
    (JointKind::Hinge, "Hinge", "Click a body to pin it to what is behind it."),
    (JointKind::Weld, "Weld", "Click a body to fix it to what is behind it."),
    (JointKind::Slider, "Slider", "Drag from a body, along the rail that it will run on."),
    (JointKind::Rope, "Rope", "Drag from a body to another, or to the background."),
    (JointKind::Spring, "Spring", "Drag from a body to another, or to the background."),
];

/// A new spring stretches by this share of its length under its load's weight.
const SAG: f32 = 0.25;
/// And has this share of critical damping.
const DAMPING_RATIO: f32 = 0.1;

/// The sizes that a joint's forces and speeds are chosen by.
#[derive(Clone, Copy)]
pub struct JointScale {
    /// Of its free bodies together.
    pub mass: f32,
    /// The extent of the first of them.
    pub length: f32,
}

impl JointScale {
    pub fn of(world: &World, a: BodyId, b: Option<BodyId>) -> Self {
        let free = [Some(a), b].into_iter().flatten().filter(|&id| is_free(world, id));
        let bodies: Vec<_> = free.flat_map(|id| world.body(id)).collect();
        Self {
            mass: bodies.iter().map(|body| body.mass()).sum(),
            length: bodies.first().map_or(world.spacing(), |body| extent(body)),
        }
    }

    pub fn weight(self) -> f32 {
        self.mass * EARTH_GRAVITY
    }
}

/// A free body that overlaps this one, and more than touches it. A wheel belongs to the cart that
/// it overlaps even if its axle is below that, and the two would otherwise spring apart.
fn overlapped(world: &World, id: BodyId) -> Option<BodyId> {
    let core = world.body(id).ok()?.shape().scaled(0.85);
    world.bodies_in(&core).ok()?.into_iter().rfind(|&other| other != id && is_free(world, other))
}

/// Where a joint starts.
pub struct JointDraft {
    pub pin: Pin,
    /// The next body under the pin, or else a free one that the pinned body cuts into.
    behind: Option<BodyId>,
}

impl JointDraft {
    pub fn at(world: &World, stroke: &Stroke) -> Self {
        let pin = Pin::at(world, stroke.start, stroke.reach());
        let under = holds_at(world, pin.point(world), stroke.reach()).into_iter();
        let others = under.filter(|&id| Some(id) != pin.body);
        let behind = others.min_by_key(|&id| !is_free(world, id));
        Self { pin, behind: behind.or_else(|| overlapped(world, pin.body?)) }
    }

    pub fn add(
        &self,
        world: &mut World,
        kind: JointKind,
        stroke: &Stroke,
    ) -> Result<JointId, ToolError> {
        let (anchor, body) = (self.pin.point(world), self.pin.free_body(world));
        let body = body.ok_or(ToolError::Misuse("Start on a free body, such as a box or a ball."));
        let def = match kind {
            JointKind::Hinge => JointDef::hinge(body?, self.behind, anchor),
            JointKind::Weld => JointDef::weld(body?, self.behind, anchor),
            JointKind::Slider => {
                let axis = if stroke.is_drag() { stroke.end - stroke.start } else { Vec2::Y };
                JointDef::slider(body?, self.behind, anchor, axis)
            }
            _ => self.tether(world, kind, stroke)?,
        };
        Ok(world.add_joint(def)?)
    }

    /// A rope or a spring, which may be drawn from either end.
    fn tether(
        &self,
        world: &World,
        kind: JointKind,
        stroke: &Stroke,
    ) -> Result<JointDef, ToolError> {
        let mut ends = [self.pin, Pin::at(world, stroke.end, stroke.reach())];
        ends.sort_by_key(|end| end.free_body(world).is_none());
        let (b, [on_a, on_b]) = (ends[1].body, ends.map(|end| end.point(world)));
        let Some(a) = ends[0].free_body(world).filter(|&a| Some(a) != b && stroke.is_drag()) else {
            return Err(ToolError::Misuse("Drag between a free body and something else."));
        };
        if kind == JointKind::Rope {
            return Ok(JointDef::rope(a, b, on_a, on_b));
        }
        let scale = JointScale::of(world, a, b);
        let stiffness = scale.weight() / (SAG * on_a.distance(on_b).max(world.spacing()));
        let damping = 2.0 * DAMPING_RATIO * (stiffness * scale.mass).sqrt();
        Ok(JointDef::spring(a, b, on_a, on_b, stiffness).damping(damping))
    }
}
