//! The strip of triangles between the outermost particles and the outline.

use super::cover::Cover;
use super::curve::trace;
use super::draft::{Draft, find_split, is_seen_from};
use super::outline::Outline;
use super::rays::Root;
use crate::world::bodies::Sight;
use glam::Vec2;

/// Two sides of obstacles make a corner of the outline if they meet within this distance.
const CORNER_RANGE: f32 = 1.6;

/// Scratch space for one side of the outline.
#[derive(Debug, Default)]
pub(super) struct Skirt {
    points: Vec<Vec2>,
    chain: Vec<u32>,
}

impl Skirt {
    /// The beads' vertices are the draft's from `first_bead` on.
    pub fn add(
        &mut self,
        outline: &Outline,
        cover: &Cover,
        sight: Sight,
        first_bead: u32,
        tolerance: f32,
        draft: &mut Draft,
    ) {
        for range in &outline.loops {
            let (beads, roots) = (&outline.beads[range.clone()], &outline.roots[range.clone()]);
            for at in 0..beads.len() {
                let ends = [at, (at + 1) % beads.len()];
                let is_contact = ends.iter().all(|&end| beads[end].is_pinned);
                let [from, to] = ends.map(|end| beads[end].position());
                if is_contact {
                    let corner = corner_between([from, to], ends.map(|end| roots[end]));
                    self.points.clear();
                    self.points.extend([Some(from), corner, Some(to)].into_iter().flatten());
                    let sides =
                        ends.map(|end| roots[end].obstacle.map_or(Vec2::ZERO, |side| side.along));
                    if corner.is_none() && sides[0].dot(sides[1]).abs() < 0.999 {
                        self.fill_nook(
                            beads[ends[0]].origin.midpoint(beads[ends[1]].origin),
                            sight,
                        );
                    }
                } else {
                    trace(beads, at, tolerance, &mut self.points);
                    if ends.iter().any(|&end| roots[end].obstacle.is_some()) {
                        self.keep_off_obstacles(beads[at].origin, sight);
                    }
                }
                let base = ends.map(|end| cover.sites[roots[end].slot as usize].vertex);
                self.fill(base, ends.map(|end| first_bead + (range.start + end) as u32), draft);
                if !is_contact {
                    draft.outline.extend(self.chain.windows(2).map(|side| [side[0], side[1]]));
                }
            }
        }
    }

    /// Bends a straight contact into any nook behind it, as between two spokes at their hub.
    fn fill_nook(&mut self, origin: Vec2, sight: Sight) {
        let (from, to) = (self.points[0], self.points[1]);
        for share in [0.15, 0.5, 0.85] {
            let (way, reach) = (from.lerp(to, share) - origin).normalize_and_length();
            let found = sight.first(origin, (reach + CORNER_RANGE) * way);
            if let Some(found) = found.filter(|found| found.offset.length() > reach + 0.05) {
                self.points.insert(self.points.len() - 1, origin + 0.998 * found.offset);
            }
        }
    }

    /// A curve may bulge through what both its ends are clear of.
    fn keep_off_obstacles(&mut self, origin: Vec2, sight: Sight) {
        let last = self.points.len() - 1;
        for point in &mut self.points[1..last] {
            if let Some(found) = sight.first(origin, *point - origin) {
                *point = origin + 0.998 * found.offset;
            }
        }
    }

    /// Joins the points, which run between two `beads`, to the `base` of those beads' particles.
    fn fill(&mut self, base: [u32; 2], beads: [u32; 2], draft: &mut Draft) {
        let (is_fan, corners) = (base[0] == base[1], base.map(|vertex| draft.position(vertex)));
        let split = match is_fan {
            true => is_seen_from(corners[0], &self.points).then_some(0),
            false => find_split(corners, &self.points),
        };
        // With no bend the strip is a simple quadrilateral, which always has a good diagonal.
        let split = split.unwrap_or_else(|| {
            self.points.drain(1..self.points.len() - 1);
            find_split(corners, &self.points).unwrap_or(0)
        });
        let last = self.points.len() - 1;
        self.chain.clear();
        self.chain.push(beads[0]);
        for (at, &point) in self.points.iter().enumerate().take(last).skip(1) {
            self.chain.push(draft.add(beads[usize::from(at > split)], point));
        }
        self.chain.push(beads[1]);
        if is_fan {
            draft.fan(base[0], &self.chain);
        } else {
            draft.stitch(base, &self.chain, split);
        }
    }
}

/// Where the sides that two beads lie on meet.
fn corner_between([from, to]: [Vec2; 2], roots: [Root; 2]) -> Option<Vec2> {
    let (first, second) = (roots[0].obstacle?.along, roots[1].obstacle?.along);
    let turn = first.perp_dot(second);
    let corner = from + first * (to - from).perp_dot(second) / turn;
    (turn.abs() > 0.02 && corner.distance(from.midpoint(to)) < CORNER_RANGE).then_some(corner)
}
