//! Sparing the scan for points that move as rigid clusters, or hardly at all.
//!
//! A *cluster* is a range of vertices that are all within a small *leeway* of one rigid image of
//! their *anchors*. A stout triangle inside a cluster cannot have inverted, and its sides have
//! drifted by a small part of their band at most. So while the clusters hold, only the *watched*
//! triangles need a look: those that are thin, span two clusters, or are new.

use super::survey::THIN;
use crate::delaunay::mesh::Mesh;
use crate::geometry::bounds;
use crate::geometry::simd::{Points, with_simd};
use fearless_simd::Level;
use fearless_simd::prelude::*;
use glam::DVec2;

/// The leeway, as a share of the band's half-width on the smallest stout triangle's longest side.
/// It must stay under half of [`THIN`].
const LEEWAY: f64 = 0.1;
/// Rounding moves a point by far less than this share of the extent of all.
const ROUNDING: f64 = 1e-9;
/// Clusters are not worth having with fewer points each than this, nor worth looking for with
/// fewer for each alarm.
const LEAST_POINTS: usize = 64;
/// Nor with more than one triangle in this many watched.
const TRIANGLES_PER_WATCHED: usize = 3;
/// The first and the longest wait, in updates, before another search. It costs a few scans.
const WAITS: [u32; 2] = [4, 128];

#[derive(Clone, Copy, Debug)]
struct Cluster {
    first: usize,
    end: usize,
    /// The member farthest from the first. These two give the cluster's motion.
    farthest: usize,
}

#[derive(Debug, Default)]
pub(super) struct Clusters {
    /// Empty while waiting. With no clusters yet, these are the last update's positions.
    anchors: Vec<DVec2>,
    clusters: Vec<Cluster>,
    leeway: f64,
    watched: Vec<u32>,
    is_watched: Vec<bool>,
    wait: u32,
    last_wait: u32,
}

impl Clusters {
    /// The only triangles that need a look, if the clusters still hold.
    pub fn watched(&mut self, level: Level, mesh: &Mesh) -> Option<&[u32]> {
        if self.clusters.is_empty() {
            return None;
        }
        if self.is_worthwhile(mesh) && with_simd!(level, simd => self.hold(simd, &mesh.points)) {
            // Each update that they last earns the next search an earlier start.
            self.last_wait = self.last_wait.saturating_sub(1);
            Some(&self.watched)
        } else {
            self.give_up();
            None
        }
    }

    /// Notes that `triangles` have new corners.
    pub fn touch(&mut self, mesh: &Mesh, triangles: &[u32]) {
        if !self.clusters.is_empty() {
            self.is_watched.resize(mesh.topology.triangles().len(), false);
            triangles.iter().for_each(|&triangle| self.watch(triangle));
        }
    }

    /// Drops the clusters, after a change to the whole mesh.
    pub fn forget(&mut self) {
        self.anchors.clear();
        self.clusters.clear();
    }

    /// Looks for clusters if it is time, after an update that raised so many `alarms` at this `x`.
    pub fn seek(&mut self, mesh: &Mesh, x: f64, alarms: usize) {
        if !self.clusters.is_empty() {
            return;
        }
        if self.wait > 0 || alarms * LEAST_POINTS > mesh.points.len() {
            self.wait = self.wait.saturating_sub(1);
            return self.forget();
        }
        if self.anchors.len() == mesh.points.len() && !self.find(mesh, x) {
            return self.give_up();
        }
        self.anchors.clone_from(&mesh.points);
    }

    fn watch(&mut self, triangle: u32) {
        if !std::mem::replace(&mut self.is_watched[triangle as usize], true) {
            self.watched.push(triangle);
        }
    }

    fn give_up(&mut self) {
        self.last_wait = (2 * self.last_wait).clamp(WAITS[0], WAITS[1]);
        self.wait = self.last_wait;
        self.forget();
    }

    fn is_worthwhile(&self, mesh: &Mesh) -> bool {
        self.anchors.len() == mesh.points.len()
            && self.watched.len() * TRIANGLES_PER_WATCHED <= mesh.topology.triangles().len()
    }

    fn find(&mut self, mesh: &Mesh, x: f64) -> bool {
        self.watched.clear();
        self.is_watched.clear();
        self.is_watched.resize(mesh.topology.triangles().len(), false);
        let mut smallest = f64::INFINITY;
        for (triangle, corners) in mesh.topology.finite_triangles() {
            let [a, b, c] = corners.map(|corner| mesh.point(corner));
            let longest =
                a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
            if (b - a).perp_dot(c - a) <= f64::from(THIN) * longest {
                self.watch(triangle);
            } else {
                smallest = smallest.min(longest);
            }
        }
        self.leeway = LEEWAY * (1.0 - x) * smallest.sqrt();
        let (low, high) = bounds(mesh.points.iter().copied());
        if !(self.is_worthwhile(mesh)
            && self.leeway > ROUNDING * low.distance(high)
            && self.split(&mesh.points))
        {
            return false;
        }
        for (triangle, [a, b, c]) in mesh.topology.finite_triangles() {
            let (lowest, highest) = (a.min(b).min(c) as usize, a.max(b).max(c) as usize);
            let cluster = self.clusters.partition_point(|cluster| cluster.end <= lowest);
            if highest >= self.clusters[cluster].end {
                self.watch(triangle);
            }
        }
        self.is_worthwhile(mesh)
    }

    /// Guesses the clusters from the last update's motion, and says whether there are few enough.
    fn split(&mut self, points: &[DVec2]) -> bool {
        let (anchors, mut first) = (&self.anchors[..], 0);
        while first < points.len() {
            if self.clusters.len() * LEAST_POINTS > points.len() {
                return false;
            }
            let mut cluster = Cluster { first, end: first + 1, farthest: first };
            let mut turn = DVec2::X;
            while cluster.end < points.len() {
                let mut wider = Cluster { end: cluster.end + 1, ..cluster };
                let reach = |vertex: usize| anchors[vertex].distance_squared(anchors[first]);
                if reach(cluster.end) > reach(cluster.farthest) {
                    wider.farthest = cluster.end;
                    turn = wider.turn(anchors, points);
                }
                let strays =
                    |vertex| wider.slip(anchors, points, turn, vertex) > 0.25 * self.leeway;
                if strays(cluster.end) || strays(cluster.farthest) {
                    break;
                }
                cluster = wider;
            }
            self.clusters.push(cluster);
            first = cluster.end;
        }
        true
    }

    #[inline(always)]
    fn hold<S: Simd>(&self, simd: S, points: &[DVec2]) -> bool {
        let anchors = &self.anchors[..];
        for cluster in &self.clusters {
            let (turn, Cluster { first, end, .. }) = (cluster.turn(anchors, points), *cluster);
            let (point, anchor) =
                (Points::splat(simd, points[first]), Points::splat(simd, anchors[first]));
            let (groups, rest) = points[first..end].as_chunks();
            for (group, anchors) in groups.iter().zip(anchors[first..end].as_chunks().0) {
                let now = Points::load(simd, group).from(point);
                let slip = now.minus(Points::load(simd, anchors).from(anchor).rotated(turn));
                if slip.length_squared().simd_gt(self.leeway * self.leeway).any_true() {
                    return false;
                }
            }
            if (end - rest.len()..end)
                .any(|at| cluster.slip(anchors, points, turn, at) > self.leeway)
            {
                return false;
            }
        }
        true
    }
}

impl Cluster {
    /// The cosine and sine of the angle through which it has turned.
    fn turn(&self, anchors: &[DVec2], points: &[DVec2]) -> DVec2 {
        let [then, now] = [anchors, points].map(|at| at[self.farthest] - at[self.first]);
        DVec2::new(then.dot(now), then.perp_dot(now)).normalize_or(DVec2::X)
    }

    /// How far `vertex` is from where the cluster's motion would take it.
    fn slip(&self, anchors: &[DVec2], points: &[DVec2], turn: DVec2, vertex: usize) -> f64 {
        let [then, now] = [anchors, points].map(|at| at[vertex] - at[self.first]);
        now.distance(turn.rotate(then))
    }
}
