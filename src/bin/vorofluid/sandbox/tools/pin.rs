//! Finding the bodies under the pointer, and keeping hold of a point on one as it moves.

use std::cmp::Reverse;
use vorofluid::{Body, BodyId, BodyKind, Shape, Vec2, World};

pub fn is_free(world: &World, id: BodyId) -> bool {
    world.body(id).is_ok_and(|body| body.kind() == BodyKind::Dynamic)
}

/// The distance from a body's centre to its farthest corner.
pub fn extent(body: &Body) -> f32 {
    let corners = body.shapes().flat_map(|shape| shape.outline());
    corners.map(|corner| corner.distance(body.position())).fold(0.0, f32::max)
}

/// The bodies within `reach` of `point`: the nearest first, and of those that hold it, the
/// smallest. So a wheel comes before the cart that it overlaps.
pub fn bodies_at(world: &World, point: Vec2, reach: f32) -> Vec<BodyId> {
    let ids = world.bodies_in(&Shape::circle(point, reach)).unwrap_or_default();
    let ranked = ids.into_iter().filter_map(|id| {
        let body = world.body(id).ok()?;
        let gap = body.shapes().map(|shape| shape.distance(point)).fold(f32::INFINITY, f32::min);
        let area: f32 = body.shapes().map(|shape| shape.area()).sum();
        // The bits of floats that are not negative are in the floats' own order.
        Some((gap.abs().to_bits(), area.abs().to_bits(), Reverse(id)))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(.., Reverse(id))| id).collect()
}

/// Those of them that a joint can hold on to. Carvable ground counts as the background.
pub fn holds_at(world: &World, point: Vec2, reach: f32) -> Vec<BodyId> {
    let mut under = bodies_at(world, point, reach);
    under.retain(|&id| world.body(id).is_ok_and(|body| !body.is_carvable()));
    under
}

/// A point on a body, or with no body a point in the world.
#[derive(Clone, Copy)]
pub struct Pin {
    pub body: Option<BodyId>,
    /// In the body's own frame.
    local: Vec2,
}

impl Pin {
    /// Pins the first free body at `point`, or else any body. It snaps to a centre that is near,
    /// since a wheel wobbles on an axle that is even a pixel off.
    pub fn at(world: &World, point: Vec2, reach: f32) -> Self {
        let under = holds_at(world, point, reach);
        let id = under.iter().find(|&&id| is_free(world, id)).or(under.first()).copied();
        let Some(body) = id.and_then(|id| world.body(id).ok()) else {
            return Self { body: None, local: point };
        };
        let local = Vec2::from_angle(-body.angle()).rotate(point - body.position());
        let snaps = local.length() < (1.5 * reach).min(0.5 * extent(body));
        Self { body: id, local: if snaps { Vec2::ZERO } else { local } }
    }

    /// Where it is now.
    pub fn point(&self, world: &World) -> Vec2 {
        match self.body.and_then(|id| world.body(id).ok()) {
            Some(body) => body.position() + Vec2::from_angle(body.angle()).rotate(self.local),
            None => self.local,
        }
    }

    pub fn free_body(&self, world: &World) -> Option<BodyId> {
        self.body.filter(|&id| is_free(world, id))
    }
}
