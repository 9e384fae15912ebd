//! How long the bodies can follow one plan, in solver units.

use super::body::Body;
use super::set::Bodies;
use super::stepping::MAX_TURN;
use crate::solver::boundary::Node;
use crate::solver::model::GROUND;
use crate::world::domain::Domain;
use crate::world::ids::BodyId;
use glam::Vec2;

/// A body may move this many spacings under one plan, or the extent of the smallest free body if that
/// is more. Contacts are looked for twice as far ahead.
const MOST_TRAVEL: f32 = 8.0;

impl Bodies {
    /// The seconds, up to `most`, for which one plan may hold in liquid that moves at `flow_speed`.
    pub fn longest_plan(&self, domain: &Domain, now: f64, flow_speed: f32, most: f64) -> f64 {
        let units = domain.units();
        let free = || self.moving.iter().filter(|(_, body)| body.is_free_and_awake());
        let smallest = free().map(|(_, body)| body.extent_in(units)).reduce(f32::min);
        let speed = self.drift_rate(Vec2::ZERO, domain, now);
        let mut longest = (smallest.unwrap_or(0.0).max(MOST_TRAVEL) / speed).min(most as f32);
        for (&id, body) in free() {
            longest = longest.min(MAX_TURN / body.spin.abs());
            // A wave that no plan foresaw must not carry it far against its own size, or it could be
            // deep in an obstacle before the next. That takes the longer, the more mass it has
            // behind its outline.
            let depth = 4.0 * body.mass_in(units) / body.perimeter_in(units);
            let safe = depth.min(body.extent_in(units)) / flow_speed;
            let reach = 2.0 * flow_speed.max(speed) * longest;
            if safe < longest && self.may_hit((id, body), reach, domain) {
                longest = safe;
            }
        }
        if longest < most as f32 { longest.into() } else { most }
    }

    /// Whether particles are pushing a free body that touches a wall or a fixed obstacle.
    pub fn has_wet_on_ground(&self) -> bool {
        let is_wet = |id| {
            let body = self.moving.get(&id);
            body.is_some_and(|body| body.is_free_and_awake() && body.recent_force != Vec2::ZERO)
        };
        let is_fixed = |id| self.ground.bodies().contains_key(&id);
        self.touching().any(|(a, b)| {
            (is_wet(a) && b.is_none_or(is_fixed)) || (is_fixed(a) && b.is_some_and(is_wet))
        })
    }

    /// Whether a wall, or a body that no joint exempts, is within `reach` of a body's bounds.
    fn may_hit(&self, (id, body): (BodyId, &Body), reach: f32, domain: &Domain) -> bool {
        let near = body.bounds_in(domain.units()).widened(reach);
        let joints = self.joints.items.values().filter(|joint| !joint.def.collide);
        let is_exempt = |other: BodyId| {
            let pair = [Some(id), Some(other)];
            let mut ends = joints.clone().map(|joint| [Some(joint.def.a), joint.def.b]);
            other == id || ends.any(|[a, b]| pair == [a, b] || pair == [b, a])
        };
        let is_near = |node: &Node| near.overlaps(node.low, node.high);
        // The tree's bounds have margins that a resumed world's would not.
        let pieces = self.boundary().leaves(is_near);
        let mut pieces = pieces.filter(|piece| is_near(&piece.bounded(&self.coupling.bodies, 0.0)));
        domain
            .walls_in()
            .is_some_and(|(low, high)| (near.low.cmplt(low) | near.high.cmpgt(high)).any())
            || pieces.any(|piece| {
                let owner = || self.coupled_with_ids().nth(piece.body as usize - 1);
                piece.body == GROUND || owner().is_none_or(|(other, _)| !is_exempt(other))
            })
    }
}
