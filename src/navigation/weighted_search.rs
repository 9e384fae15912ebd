//! The cheapest path across weighted areas.
//!
//! Such a path also bends on the areas' borders, as light refracts, and there is no closed form for
//! where. So via points are spread along the borders to choose a route, and then placed ever more
//! densely around the points where that route meets the borders.

use super::clearance::{Clearance, nearest_on};
use super::path::Path;
use super::tangent_search;
use super::terrain::Terrain;
use super::waypoints::LocatedPoint;
use crate::constrained::crossing::{cross, crossing};
use crate::geometry::predicates::{lexicographic, orient};
use glam::DVec2;

/// Via points shared out by length, besides those at the ends of every border.
const VIA_POINTS: f64 = 200.0;
/// Each round of refinement halves the via points' spacing.
const ROUNDS: i32 = 14;
/// Via points to each side of a meeting point in a round.
const SPREAD: i32 = 3;

/// A border, with the distance between its first via points as a share of its length.
struct Border {
    ends: [DVec2; 2],
    step: f64,
}

pub(super) fn cheapest(
    clearance: &mut Clearance,
    terrain: &Terrain,
    ends: &[Vec<LocatedPoint>; 2],
    [low, high]: [DVec2; 2],
) -> Option<Path> {
    let (mesh, radius) = (clearance.mesh, clearance.radius);
    let search = |clearance: &mut _,
                  mut via_points: Vec<DVec2>,
                  is_wanted: &dyn Fn(DVec2) -> bool| {
        via_points.sort_unstable_by(|&a, &b| lexicographic(a, b));
        via_points.dedup();
        let via_points =
            via_points.into_iter().map(|via_point| LocatedPoint::at(mesh, via_point)).collect();
        let mut path = tangent_search::cheapest(clearance, terrain, ends, via_points, is_wanted)?;
        straighten(&mut path.points, terrain.border_width);
        Some(path)
    };
    let mut best = search(clearance, Vec::new(), &|_| true)?;

    // No cheaper path can stray further than this from halfway between the ends.
    let reach = best.cost / terrain.least_weight / 2.0 + terrain.border_width;
    let middle = ends[0][0].point.midpoint(ends[1][0].point);
    let region = [low.max(middle - reach), high.min(middle + reach)];
    let borders = pieces(terrain.borders().filter_map(|border| clip(border, region)).collect());
    let spacing = borders.iter().map(|[a, b]| a.distance(*b)).sum::<f64>() / VIA_POINTS;
    let with_step = |ends: [DVec2; 2]| Border {
        ends,
        step: (ends[0].distance(ends[1]) / spacing).ceil().recip(),
    };
    let borders: Vec<Border> = borders.into_iter().map(with_step).collect();

    let via_points = borders.iter().flat_map(|border| border.first_via_points(clearance)).collect();
    keep_cheaper(&mut best, search(clearance, via_points, &|_| true));

    for scale in halvings() {
        let legs: Vec<[DVec2; 2]> = best.points.windows(2).map(|leg| [leg[0], leg[1]]).collect();
        let mut via_points = Vec::new();
        for border in &borders {
            for share in legs.iter().flat_map(|&leg| border.meetings(leg, terrain.border_width)) {
                let offsets = (-SPREAD..=SPREAD).map(|at| f64::from(at) * border.step * scale);
                via_points.extend(offsets.map(|offset| border.at(share + offset)));
            }
        }
        if via_points.is_empty() {
            break;
        }
        let band = 2.0 * radius + f64::from(SPREAD) * spacing * scale;
        let is_near =
            |corner| legs.iter().any(|&leg| nearest_on(leg, corner).distance(corner) <= band);
        keep_cheaper(&mut best, search(clearance, via_points, &is_near));
    }
    Some(best)
}

fn halvings() -> impl Iterator<Item = f64> {
    (1..=ROUNDS).map(|round| 0.5f64.powi(round))
}

fn keep_cheaper(best: &mut Path, found: Option<Path>) {
    if let Some(found) = found.filter(|found| found.cost < best.cost) {
        *best = found;
    }
}

/// Drops the via points that the path goes straight through. Along a border it passes many, and the
/// next round would add more around each.
fn straighten(points: &mut Vec<DVec2>, width: f64) {
    let mut kept: Vec<DVec2> = Vec::new();
    for point in points.drain(..) {
        if let [.., before, middle] = kept[..]
            && nearest_on([before, point], middle).distance(middle) <= width
        {
            kept.pop();
        }
        kept.push(point);
    }
    *points = kept;
}

/// Cuts borders where they cross, and drops repeats. Where areas overlap, the cheapest path often
/// squeezes through just such a point, and a via point beside it is not good enough.
fn pieces(mut borders: Vec<[DVec2; 2]>) -> Vec<[DVec2; 2]> {
    borders.iter_mut().for_each(|ends| ends.sort_unstable_by(|&a, &b| lexicographic(a, b)));
    borders.sort_unstable_by(|&[a, b], &[c, d]| lexicographic(a, c).then(lexicographic(b, d)));
    borders.dedup();
    let mut pieces = Vec::new();
    for &ends in &borders {
        let mut cuts: Vec<_> = borders.iter().filter_map(|&other| crossing(ends, other)).collect();
        cuts.extend(ends);
        cuts.sort_unstable_by(|a, b| a.distance(ends[0]).total_cmp(&b.distance(ends[0])));
        cuts.dedup();
        pieces.extend(cuts.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    pieces
}

/// The part of a segment in a box, if it has any length.
fn clip([a, b]: [DVec2; 2], [low, high]: [DVec2; 2]) -> Option<[DVec2; 2]> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        if a[axis] != b[axis] {
            let [first, second] = [low, high].map(|side| (side - a)[axis] / (b - a)[axis]);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        } else if !(low[axis]..=high[axis]).contains(&a[axis]) {
            return None;
        }
    }
    let ends = [enter, leave].map(|share| a.lerp(b, share));
    (enter < leave && ends[0] != ends[1]).then_some(ends)
}

impl Border {
    fn at(&self, share: f64) -> DVec2 {
        self.ends[0].lerp(self.ends[1], share.clamp(0.0, 1.0))
    }

    /// Evenly spaced via points where the disc fits, and one wherever an obstacle stops it between
    /// two: a path that follows the border leaves it there.
    fn first_via_points(&self, clearance: &mut Clearance) -> Vec<DVec2> {
        let mut via_points = Vec::new();
        for share in (0..=self.step.recip().round() as u32).map(|at| f64::from(at) * self.step) {
            let LocatedPoint { point, triangles } =
                LocatedPoint::at(clearance.mesh, self.at(share));
            let mut reaches = |share: f64| clearance.is_clear(&triangles, [point, self.at(share)]);
            if !reaches(share) {
                continue;
            }
            via_points.push(point);
            for step in [-self.step, self.step] {
                if !reaches(share + step) {
                    let furthest = halvings().fold(share, |reached, scale| {
                        let further = reached + step * scale;
                        if reaches(further) { further } else { reached }
                    });
                    via_points.push(self.at(furthest));
                }
            }
        }
        via_points
    }

    /// Where `leg` crosses it or ends within `width` of it, as shares of its length.
    fn meetings(&self, leg: [DVec2; 2], width: f64) -> impl Iterator<Item = f64> {
        let [a, b] = self.ends;
        let [start, end] = leg.map(|point| {
            let is_on = nearest_on(self.ends, point).distance(point) <= width;
            is_on.then(|| (point - a).dot(b - a) / a.distance_squared(b))
        });
        let crossing = (start.or(end).is_none() && cross(self.ends, leg)).then(|| {
            let [from_a, from_b] = self.ends.map(|end| orient(leg[0], leg[1], end));
            from_a / (from_a - from_b)
        });
        [start, end, crossing].into_iter().flatten()
    }
}
