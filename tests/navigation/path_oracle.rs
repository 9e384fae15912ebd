//! Brute-force visibility graphs, which know nothing of the mesh.

use crate::mesh_oracle::{distance_to, orient};
use crate::shapes::Family;
use fastrand::Rng;
use std::f64::consts::TAU;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Level, Path};

/// How far from a corner the oracle's point agent turns.
const OFFSET: f64 = 1e-7;

pub fn encloses(shape: &Constraint, point: DVec2) -> bool {
    let is_crossed = |&[a, b]: &[DVec2; 2]| {
        (a.y > point.y) != (b.y > point.y) && (orient(a, b, point) > 0.0) == (b.y > a.y)
    };
    shape.is_polygon() && shape.segments().filter(is_crossed).count() % 2 == 1
}

fn meet([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    a.min(b).cmple(c.max(d)).all()
        && c.min(d).cmple(a.max(b)).all()
        && orient(a, b, c) * orient(a, b, d) <= 0.0
        && orient(c, d, a) * orient(c, d, b) <= 0.0
}

fn gap(first: [DVec2; 2], second: [DVec2; 2]) -> f64 {
    let gaps =
        [first.map(|end| distance_to(second, end)), second.map(|end| distance_to(first, end))];
    if meet(first, second) { 0.0 } else { gaps.into_iter().flatten().fold(f64::MAX, f64::min) }
}

pub fn circle(centre: DVec2, radius: f64, count: u8) -> impl Iterator<Item = DVec2> {
    let angles = (0..count).map(move |at| (f64::from(at) + 0.37) * TAU / f64::from(count));
    angles.map(move |angle| centre + DVec2::from_angle(angle) * radius)
}

pub fn legs(path: &Path) -> impl Iterator<Item = [DVec2; 2]> {
    path.points().windows(2).map(|leg| [leg[0], leg[1]])
}

/// Dijkstra's algorithm on the complete graph. A leg's `cost` is at least `least` a metre, and
/// infinite where it is blocked.
pub fn cheapest(
    [starts, goals, others]: [Vec<DVec2>; 3],
    least: f64,
    cost: impl Fn([DVec2; 2]) -> f64,
) -> Option<f64> {
    let unreached = goals.iter().chain(&others).map(|&point| (point, f64::INFINITY));
    let mut open: Vec<_> = starts.iter().map(|&point| (point, 0.0)).chain(unreached).collect();
    loop {
        let nearest = (0..open.len()).min_by(|&a, &b| open[a].1.total_cmp(&open[b].1))?;
        let (from, so_far) = open.swap_remove(nearest);
        if so_far.is_infinite() || goals.contains(&from) {
            return so_far.is_finite().then_some(so_far);
        }
        for (to, best) in &mut open {
            if so_far + least * from.distance(*to) < *best {
                *best = best.min(so_far + cost([from, *to]));
            }
        }
    }
}

/// A level in the box from (0, 0) to (10, 10) that has been through some edits.
pub fn random_level(random: &mut Rng, family: Family, count: usize) -> Level {
    let mut level = Level::new([0.0, 0.0], [10.0, 10.0]).unwrap();
    let ids: Vec<_> = (0..count + 2).map(|_| level.add_obstacle(family(random)).unwrap()).collect();
    level.remove_obstacle(ids[0]).unwrap();
    level.replace_obstacle(ids[2], family(random)).unwrap();
    level.remove_obstacle(ids[1]).unwrap();
    level
}

pub struct Oracle {
    outer_box: Constraint,
    shapes: Vec<Constraint>,
    walls: Vec<[DVec2; 2]>,
}

impl Oracle {
    pub fn of(level: &Level) -> Self {
        let outer_box = Constraint::rect(level.bounds().0, level.bounds().1);
        let shapes: Vec<_> = level.obstacles().map(|(_, shape)| shape.clone()).collect();
        let walls = shapes.iter().chain([&outer_box]).flat_map(Constraint::segments).collect();
        Self { outer_box, shapes, walls }
    }

    pub fn is_free(&self, point: DVec2) -> bool {
        encloses(&self.outer_box, point) && !self.shapes.iter().any(|shape| encloses(shape, point))
    }

    pub fn clearance(&self, leg: [DVec2; 2]) -> f64 {
        self.walls.iter().map(|&wall| gap(wall, leg)).fold(f64::MAX, f64::min)
    }

    pub fn is_open(&self, leg: [DVec2; 2]) -> bool {
        !self.walls.iter().any(|&wall| meet(wall, leg))
    }

    /// Free points just past the ends of every wall, on both sides.
    pub fn turning_points(&self) -> Vec<DVec2> {
        let tips = self.walls.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).filter(|[a, b]| a != b);
        let beside = tips.flat_map(|[tip, other]| {
            let onwards = (tip - other).normalize() * OFFSET;
            [tip + onwards + onwards.perp() * 0.93, tip + onwards - onwards.perp() * 0.93]
        });
        beside.filter(|&point| self.is_free(point)).collect()
    }

    /// The shortest length for a point, to about 10⁻⁶. The ends may be on walls.
    pub fn point_length(&self, from: DVec2, to: DVec2) -> Option<f64> {
        let [starts, goals] = [from, to].map(|end| {
            let count = if self.clearance([end; 2]) > OFFSET { 1 } else { 90 };
            circle(end, OFFSET, count).filter(|&point| self.is_free(point)).collect()
        });
        let length =
            |[a, b]: [DVec2; 2]| if self.is_open([a, b]) { a.distance(b) } else { f64::INFINITY };
        cheapest([starts, goals, self.turning_points()], 1.0, length)
    }

    /// The length of a way that a disc can take, round a 24-gon outside each corner's circle.
    pub fn disc_length(&self, radius: f64, from: DVec2, to: DVec2) -> Option<f64> {
        let fits = |leg: [DVec2; 2]| self.walls.iter().all(|&wall| gap(wall, leg) >= radius);
        let mut corners: Vec<DVec2> = self.walls.concat();
        corners.sort_by(|a, b| a.x.total_cmp(&b.x));
        corners.dedup();
        let reach = radius / (TAU / 48.0).cos() + OFFSET;
        let around = corners.iter().flat_map(|&corner| circle(corner, reach, 24)).collect();
        let mut nodes = [vec![from], vec![to], around];
        nodes.iter_mut().for_each(|list| list.retain(|&at| self.is_free(at) && fits([at; 2])));
        cheapest(nodes, 1.0, |[a, b]| if fits([a, b]) { a.distance(b) } else { f64::INFINITY })
    }

    /// No leg of a point's path crosses a wall, or a solid from corner to corner.
    pub fn assert_walkable(&self, path: &Path) {
        for [a, b] in legs(path).filter(|[a, b]| a != b) {
            let is_astride = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
                orient(a, b, c) * orient(a, b, d) < 0.0
                    && orient(a, b, c).abs().min(orient(a, b, d).abs()) > OFFSET * a.distance(b)
            };
            assert!(!self.walls.iter().any(|&w| is_astride(w, [a, b]) && is_astride([a, b], w)));
            let (inner, aside) = (a.lerp(b, 0.437), (b - a).perp().normalize() * OFFSET);
            assert!(self.is_free(inner + aside) || self.is_free(inner - aside));
        }
    }
}
