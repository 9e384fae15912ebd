//! What it costs one agent to cross the level's areas.
//!
//! Areas stay out of the mesh: they differ from agent to agent, and would slow every search.

use crate::constrained::Constraint;
use crate::geometry::bounds;
use glam::DVec2;

/// An area's sides are grouped, so that a line which misses a group's box skips all its sides.
const SIDES_PER_GROUP: usize = 16;

struct SideGroup<'a> {
    sides: &'a [[DVec2; 2]],
    bounds: (DVec2, DVec2),
}

struct Area<'a> {
    groups: Vec<SideGroup<'a>>,
    bounds: (DVec2, DVec2),
    weight: f64,
}

pub(super) struct Terrain<'a> {
    /// Later ones lie on top.
    areas: Vec<Area<'a>>,
    pub least_weight: f64,
    pub greatest_weight: f64,
    /// A line this near to a border runs along it.
    pub border_width: f64,
}

impl<'a> Terrain<'a> {
    pub fn new(weighted: Vec<(&'a Constraint, f64)>, rounding: f64) -> Self {
        let weights = || weighted.iter().map(|&(_, weight)| weight);
        let group = |sides: &'a [[DVec2; 2]]| SideGroup {
            sides,
            bounds: bounds(sides.as_flattened().iter().copied()),
        };
        let area = |&(polygon, weight): &(&'a Constraint, f64)| Area {
            groups: polygon.segments.chunks(SIDES_PER_GROUP).map(group).collect(),
            bounds: bounds(polygon.segments().flatten()),
            weight,
        };
        Self {
            areas: weighted.iter().map(area).collect(),
            least_weight: weights().fold(1.0, f64::min),
            greatest_weight: weights().fold(1.0, f64::max),
            border_width: 16.0 * rounding,
        }
    }

    /// Whether every metre costs 1.
    pub fn is_uniform(&self) -> bool {
        self.least_weight == self.greatest_weight
    }

    pub fn borders(&self) -> impl Iterator<Item = [DVec2; 2]> + '_ {
        let groups = self.areas.iter().flat_map(|area| &area.groups);
        groups.flat_map(|group| group.sides).copied().filter(|[a, b]| a != b)
    }

    pub fn weight_at(&self, point: DVec2) -> f64 {
        let covers = |area: &&Area| {
            area.is_near([point; 2])
                && area.crossings(point, DVec2::X).filter(|&at| at < 0.0).count() % 2 == 1
        };
        self.areas.iter().rfind(covers).map_or(1.0, |area| area.weight)
    }

    /// The cost of a straight line. Along a border it is that of the cheaper side.
    pub fn cost(&self, [from, to]: [DVec2; 2]) -> f64 {
        let length = from.distance(to);
        if self.is_uniform() || length == 0.0 {
            return length;
        }
        let heading = (to - from) / length;
        let aside = heading.perp() * self.border_width;
        let [left, right] =
            [from + aside, from - aside].map(|o| self.integrate(o, heading, length));
        left.min(right)
    }

    fn integrate(&self, origin: DVec2, heading: DVec2, length: f64) -> f64 {
        let line = [origin, origin + heading * length];
        let mut crossings = Vec::new();
        for (layer, area) in self.areas.iter().enumerate().filter(|(_, area)| area.is_near(line)) {
            let before_end = area.crossings(origin, heading).filter(|&at| at < length);
            crossings.extend(before_end.map(|at| (at.max(0.0), layer)));
        }
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut inside, mut weight, mut done, mut cost) = (Vec::new(), 1.0, 0.0, 0.0);
        for (at, layer) in crossings {
            cost += weight * (at - done);
            done = at;
            match inside.binary_search(&layer) {
                Ok(place) => drop(inside.remove(place)),
                Err(place) => inside.insert(place, layer),
            }
            weight = inside.last().map_or(1.0, |&top| self.areas[top].weight);
        }
        cost + weight * (length - done)
    }
}

impl Area<'_> {
    fn is_near(&self, [a, b]: [DVec2; 2]) -> bool {
        a.min(b).cmple(self.bounds.1).all() && a.max(b).cmpge(self.bounds.0).all()
    }

    /// How far along an endless line the border crosses it. A corner is put on one side of the line
    /// for both its edges, so the count is even whatever the rounding.
    fn crossings(&self, origin: DVec2, heading: DVec2) -> impl Iterator<Item = f64> {
        let height = move |point: DVec2| heading.perp_dot(point - origin);
        // Rounding is monotonic, so a box's corners bound the computed heights inside it too.
        let is_astride = move |group: &&SideGroup| {
            let ((low, high), rises) = (group.bounds, heading.perp().cmpgt(DVec2::ZERO));
            height(DVec2::select(rises, high, low)) > 0.0
                && height(DVec2::select(rises, low, high)) <= 0.0
        };
        self.groups.iter().filter(is_astride).flat_map(|group| group.sides).filter_map(
            move |ends| {
                let [a, b] = ends.map(height);
                ((a > 0.0) != (b > 0.0))
                    .then(|| heading.dot(ends[0].lerp(ends[1], a / (a - b)) - origin))
            },
        )
    }
}
