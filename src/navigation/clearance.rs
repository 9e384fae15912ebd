//! Whether a disc fits: standing, moving straight, or rolling around a corner.

use super::waypoints::LocatedPoint;
use crate::constrained::crossing::cross;
use crate::constrained::tagged::TaggedMesh;
use crate::delaunay::marks::Marks;
use crate::delaunay::topology::edges_of;
use glam::DVec2;

/// The error of a computed distance, as a share of the level's largest coordinate.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// The least radius, in multiples of the rounding error. A point agent with weighted areas is
/// searched for as a disc of this radius, so that it cannot dodge an area by sliding along the wall
/// that the area ends at.
const MIN_RADIUS: f64 = 16384.0;

pub(super) fn nearest_on([a, b]: [DVec2; 2], point: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / (b - a).length_squared();
    // Measuring from the nearer end keeps a long wall's far end from spoiling the digits.
    match share {
        0.0..0.5 => a + (b - a) * share,
        0.5..1.0 => b + (a - b) * ((point - b).dot(a - b) / (b - a).length_squared()),
        1.0.. => b,
        _ => a,
    }
}

fn gap_squared(first: [DVec2; 2], second: [DVec2; 2]) -> f64 {
    if cross(first, second) {
        return 0.0;
    }
    let from_ends = |ends: [DVec2; 2], other| {
        let [a, b] = ends.map(|end| nearest_on(other, end).distance_squared(end));
        a.min(b)
    };
    from_ends(first, second).min(from_ends(second, first))
}

pub(super) struct Clearance<'a> {
    pub mesh: &'a TaggedMesh,
    pub radius: f64,
    /// Whether the agent is thinner than the least radius. `radius` is then that least radius.
    pub is_point: bool,
    /// In metres: how wrong a computed distance can be.
    pub rounding: f64,
    flooded: Marks,
}

impl<'a> Clearance<'a> {
    pub fn new(mesh: &'a TaggedMesh, [low, high]: [DVec2; 2], radius: f64) -> Self {
        let rounding = ROUNDING * low.abs().max(high.abs()).max_element();
        let (min_radius, flooded) = (MIN_RADIUS * rounding, Marks::default());
        Self {
            mesh,
            radius: radius.max(min_radius),
            is_point: radius < min_radius,
            rounding,
            flooded,
        }
    }

    /// Anything nearer than this to the centre is in the way.
    fn limit(&self) -> f64 {
        self.radius - self.rounding
    }

    /// Visits the edges within `reach` of `line` that can be got to from `triangles` without
    /// crossing a wall, with their squared distance. Stops with `false` as soon as `visit` does.
    fn flood(
        &mut self,
        triangles: &[u32],
        line: [DVec2; 2],
        reach: f64,
        mut visit: impl FnMut(u32, f64) -> bool,
    ) -> bool {
        self.flooded.clear();
        for &triangle in triangles {
            self.flooded.insert(triangle);
        }
        let mut done = 0;
        while let Some(&triangle) = self.flooded.members().get(done as usize) {
            for edge in edges_of(triangle) {
                let beyond = self.mesh.topology().twin(edge) / 3;
                if self.flooded.rank(beyond).is_some_and(|rank| rank < done) {
                    continue;
                }
                let gap = gap_squared(self.mesh.ends(edge), line);
                if gap <= reach * reach {
                    if !visit(edge, gap) {
                        return false;
                    } else if !self.mesh.is_constrained(edge) {
                        self.flooded.insert(beyond);
                    }
                }
            }
            done += 1;
        }
        true
    }

    /// Whether the disc can move along `line`, touching one of `triangles` as it sets off.
    pub fn is_clear(&mut self, triangles: &[u32], line: [DVec2; 2]) -> bool {
        let (mesh, limit) = (self.mesh, self.limit().powi(2));
        // Every vertex belongs to an obstacle, even one that no wall meets.
        let is_far = |end: DVec2| nearest_on(line, end).distance_squared(end) >= limit;
        self.flood(triangles, line, self.radius + self.rounding, |edge, gap| {
            gap >= limit || (!mesh.is_constrained(edge) && mesh.ends(edge).into_iter().all(is_far))
        })
    }

    /// Directions from `corner` in which the disc cannot touch it. If the disc fits at both ends of
    /// an arc around the corner and not all along, one of these is on the arc.
    pub fn blocked_directions(&mut self, corner: &LocatedPoint) -> Vec<DVec2> {
        let (mesh, radius, limit, centre) = (self.mesh, self.radius, self.limit(), corner.point);
        let mut blocked = Vec::new();
        let mut consider = |wall: [DVec2; 2], towards: DVec2| {
            if let Some(direction) = (towards - centre).try_normalize() {
                let disc = centre + direction * radius;
                blocked
                    .extend((nearest_on(wall, disc).distance(disc) < limit).then_some(direction));
            }
        };
        self.flood(&corner.triangles, [centre; 2], 2.0 * radius, |edge, _| {
            let ends = mesh.ends(edge);
            if mesh.is_constrained(edge) {
                let nearest = nearest_on(ends, centre);
                [nearest, ends[0], ends[1]].into_iter().for_each(|towards| consider(ends, towards));
            } else {
                ends.into_iter().for_each(|end| consider([end; 2], end));
            }
            true
        });
        blocked
    }

    /// The positions to search from or to, for one end of the path. There are none if the disc does
    /// not fit there. A point agent on a wall is moved just off it, once to each free side.
    pub fn end_positions(&mut self, end: LocatedPoint) -> Vec<LocatedPoint> {
        if self.is_clear(&end.triangles, [end.point; 2]) {
            return vec![end];
        } else if !self.is_point {
            return Vec::new();
        }
        let (mesh, radius) = (self.mesh, self.radius);
        let step_into = |&triangle: &u32| {
            let inwards = mesh.corners(triangle).into_iter().sum::<DVec2>() / 3.0 - end.point;
            let shares = std::iter::successors(Some(radius / inwards.length()), |s| Some(2.0 * s));
            let mut points = shares.take_while(|&s| s < 1.0).map(|s| end.point + inwards * s);
            let point = points.find(|&point| self.is_clear(&[triangle], [point; 2]))?;
            Some(LocatedPoint { point, triangles: vec![triangle] })
        };
        end.triangles.iter().filter_map(step_into).collect()
    }
}
