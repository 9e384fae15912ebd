//! Chen's point insertion (§3.2), with its start and its arithmetic left open. The library's meshes
//! have one of each, so they cannot show what either choice is worth on its own.

use super::arithmetic::Arithmetic;
use super::start::{SECTORS_A_SIDE, Start, corners, sector};
use glam::DVec2;
use std::marker::PhantomData;

const NONE: usize = usize::MAX;

/// Triangle `t` owns half-edges `3t`, `3t + 1` and `3t + 2`, counter-clockwise.
pub struct Mesh<A> {
    points: Vec<DVec2>,
    origins: Vec<usize>,
    twins: Vec<usize>,
    start: Start,
    /// Triangles to start from: the last one found, one for each sector, and one at each point.
    last: usize,
    sectors: Vec<usize>,
    at_points: Vec<usize>,
    /// Triangles whose first edge may be illegal.
    suspects: Vec<usize>,
    random: fastrand::Rng,
    /// The triangles that all walks so far have been in.
    pub visited: usize,
    arithmetic: PhantomData<A>,
}

fn next(edge: usize) -> usize {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

impl<A: Arithmetic> Mesh<A> {
    /// Inserts `points` one by one into the box.
    pub fn new(start: Start, points: &[DVec2]) -> Self {
        let mut mesh = Self {
            points: corners().into(),
            origins: vec![0, 1, 2, 0, 2, 3],
            twins: vec![NONE, NONE, 3, 2, NONE, NONE],
            start,
            last: 0,
            sectors: vec![0; SECTORS_A_SIDE.pow(2)],
            at_points: vec![0, 0, 0, 1],
            suspects: Vec::new(),
            random: fastrand::Rng::with_seed(1),
            visited: 0,
            arithmetic: PhantomData,
        };
        points.iter().for_each(|&point| mesh.insert(point));
        mesh
    }

    pub fn triangle(&self, triangle: usize) -> [DVec2; 3] {
        [0, 1, 2].map(|corner| self.origin(3 * triangle + corner))
    }

    fn origin(&self, edge: usize) -> DVec2 {
        self.points[self.origins[edge]]
    }

    /// The triangle that `point` is in or on.
    pub fn locate(&mut self, point: DVec2) -> usize {
        let from = match self.start {
            Start::Last => self.last,
            Start::Sample => self.at_nearest_of_a_sample(point),
            Start::Sector => self.sectors[sector(point)],
        };
        self.last = self.walk(from, point);
        self.sectors[sector(point)] = self.last;
        self.last
    }

    fn at_nearest_of_a_sample(&mut self, point: DVec2) -> usize {
        let count = self.points.len();
        let sample = (0..(count as f64).cbrt().ceil() as usize).map(|_| self.random.usize(..count));
        let distances = sample.map(|vertex| (self.points[vertex].distance_squared(point), vertex));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, vertex)| self.at_points[vertex])
    }

    /// The remembering stochastic walk.
    fn walk(&mut self, mut triangle: usize, point: DVec2) -> usize {
        let mut entry = NONE;
        loop {
            self.visited += 1;
            let first = 3 * triangle + self.random.usize(..3);
            let exit = [first, next(first), next(next(first))].into_iter().find(|&edge| {
                edge != entry
                    && A::orient([self.origin(edge), self.origin(next(edge)), point]) < 0.0
            });
            let Some(exit) = exit else { return triangle };
            entry = self.twins[exit];
            triangle = entry / 3;
        }
    }

    /// A point on an edge makes a flat triangle, which fails the in-circle test and is flipped away.
    fn insert(&mut self, point: DVec2) {
        let found = self.locate(point);
        if self.triangle(found).contains(&point) {
            return;
        }
        let (new, count) = (self.points.len(), self.origins.len() / 3);
        self.points.push(point);
        self.at_points.push(found);
        self.origins.extend([NONE; 6]);
        self.twins.extend([NONE; 6]);

        let fan = [found, count, count + 1];
        let rim = [0, 1, 2].map(|at| (self.origins[3 * found + at], self.twins[3 * found + at]));
        for at in 0..3 {
            let (after, before) = (next(at), next(next(at)));
            let twins = [rim[at].1, 3 * fan[after] + 2, 3 * fan[before] + 1];
            self.set(fan[at], [rim[at].0, rim[after].0, new], twins);
        }
        while let Some(triangle) = self.suspects.pop() {
            self.flip_if_illegal(triangle);
        }
    }

    /// `near` has the new point as its last corner.
    fn flip_if_illegal(&mut self, near: usize) {
        let twin = self.twins[3 * near];
        if twin == NONE {
            return;
        }
        let (far, edges) = (twin / 3, [3 * near, 3 * near + 1, 3 * near + 2, next(next(twin))]);
        if A::in_circle(edges.map(|edge| self.origin(edge))) > 0.0 {
            let [a, b, new, apex] = edges.map(|edge| self.origins[edge]);
            let [a_apex, b_new, new_a, apex_b] =
                [next(twin), edges[1], edges[2], edges[3]].map(|edge| self.twins[edge]);
            self.set(near, [a, apex, new], [a_apex, 3 * far + 2, new_a]);
            self.set(far, [apex, b, new], [apex_b, b_new, 3 * near + 1]);
        }
    }

    fn set(&mut self, triangle: usize, corners: [usize; 3], twins: [usize; 3]) {
        for (edge, (corner, twin)) in (3 * triangle..).zip(corners.into_iter().zip(twins)) {
            (self.origins[edge], self.twins[edge], self.at_points[corner]) =
                (corner, twin, triangle);
            if twin != NONE {
                self.twins[twin] = edge;
            }
        }
        self.suspects.push(triangle);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chen::arithmetic::{Exact, Inexact};
    use crate::chen::start::{REACH, STARTS, random_points};

    /// In whole numbers: the triangles tile the box, use every point and have empty circles.
    fn check<A: Arithmetic>(mesh: &Mesh<A>, points: &[DVec2]) {
        let whole = |point: DVec2| [point.x as i128, point.y as i128];
        let cross = |[a, b]: [i128; 2], [c, d]: [i128; 2]| a * d - b * c;
        let lift = |[x, y]: [i128; 2]| x * x + y * y;
        let mut twice_area = 0;
        for corners in (0..mesh.origins.len() / 3).map(|triangle| mesh.triangle(triangle)) {
            let [_, u, v] = corners.map(|corner| whole(corner - corners[0]));
            assert!(cross(u, v) > 0);
            twice_area += cross(u, v);
            for &point in points {
                let [u, v, w] = corners.map(|corner| whole(corner - point));
                assert!(lift(u) * cross(v, w) + lift(v) * cross(w, u) + lift(w) * cross(u, v) <= 0);
            }
        }
        assert_eq!(twice_area, 8 * i128::from(REACH).pow(2));
    }

    #[test]
    fn every_variant_is_delaunay_on_scattered_points_and_on_a_lattice_with_repeats() {
        let scattered = random_points(300, 1);
        let lattice = Vec::from_iter(scattered.iter().map(|&at| (at / 1000.0).trunc() * 1000.0));
        for points in [scattered, lattice] {
            STARTS.iter().for_each(|&start| check(&Mesh::<Exact>::new(start, &points), &points));
            check(&Mesh::<Inexact>::new(Start::Last, &points), &points);
        }
    }

    #[test]
    fn every_start_finds_the_triangle_and_sectors_walk_least() {
        let [last, sample, sector] = STARTS.map(|start| {
            let mut mesh = Mesh::<Exact>::new(start, &random_points(3000, 1));
            for query in random_points(500, 2) {
                let found = mesh.locate(query);
                let [a, b, c] = mesh.triangle(found);
                assert!(
                    [[a, b, query], [b, c, query], [c, a, query]]
                        .map(Exact::orient)
                        .iter()
                        .all(|&side| side >= 0.0)
                );
            }
            mesh.visited
        });
        assert!(2 * sector < sample && 2 * sample < last, "{last} {sample} {sector}");
    }
}
