//! Where the outline's rays end: at one another, and at walls and bodies.

use super::curve::{Bead, around};
use super::draft::find_split;
use crate::world::bodies::{Sight, Sighting};

/// Smoothing keeps a bead within this distance of its particle.
const MOST_REACH: f32 = 1.0;
/// A surface that ends this near a wall or a body runs straight on to it.
const SHORE: f32 = 0.9;

/// What a bead belongs to, and what lies along its ray.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub slot: u32,
    pub obstacle: Option<Sighting>,
    /// Whether the ray is the shortest way to the obstacle. No two of those cross.
    pub is_aimed: bool,
}

/// Ends each ray before it crosses a neighbour's or an obstacle, and moves pinned beads onto theirs.
pub(super) fn limit_reaches(beads: &mut [Bead], roots: &[Root]) {
    for (at, root) in roots.iter().enumerate() {
        let (own, neighbours) = (beads[at], around(beads, at));
        let crossings = neighbours.map(|other| {
            let (gap, turn) = (other.origin - own.origin, own.direction.perp_dot(other.direction));
            let [here, there] = [other, &own].map(|bead| gap.perp_dot(bead.direction) / turn);
            if here > 0.0 && there > 0.0 && !root.is_aimed { 0.9 * here } else { f32::INFINITY }
        });
        let room = crossings[0].min(crossings[1]);
        // Just short, so that rays to one corner of a body end at different points.
        let gap = root.obstacle.map_or(f32::INFINITY, |found| 0.998 * found.offset.length());
        let is_bridge = neighbours.iter().all(|other| other.is_pinned);
        let bead = &mut beads[at];
        bead.is_pinned = (own.is_pinned || is_bridge) && gap < room;
        bead.most = room.min(gap).min(MOST_REACH);
        bead.reach = if bead.is_pinned { gap } else { own.reach.min(bead.most) };
    }
}

/// If the pinned bead `at` ends a stretch of contact, moves it along its side to be level with the
/// surface. It would otherwise stay beside its particle, and pull the surface down there.
pub(super) fn level_shore(beads: &mut [Bead], at: usize, root: &Root, sight: Sight) -> Option<()> {
    let (own, [before, after]) = (beads[at], around(beads, at).map(|bead| *bead));
    let (free, wet) = match (before.is_pinned, after.is_pinned) {
        (true, false) => (after, before),
        (false, true) => (before, after),
        _ => return None,
    };
    let found = sight.nearest(free.position(), SHORE)?;
    let point = free.position() + 0.998 * found.offset;
    let is_same_side = found.along.dot(root.obstacle?.along).abs() > 0.999
        && found.along.perp_dot(point - own.position()).abs() < 0.01;
    let is_onward = (point - own.position()).dot(own.position() - wet.position()) > 0.0;
    let (direction, reach) = (point - own.origin).normalize_and_length();
    let moved = Bead { direction, reach, ..own };
    let can_fill = |a: Bead, b: Bead| match a.origin == b.origin {
        true => a.direction.perp_dot(b.direction) > 0.0,
        false => find_split([a.origin, b.origin], &[a.position(), b.position()]).is_some(),
    };
    let is_sound = can_fill(before, moved) && can_fill(moved, after);
    (is_same_side && is_onward && is_sound).then(|| beads[at] = moved)
}
