//! Skipping most of the scan while points move as rigid clusters, or hardly at all.
//!
//! A *cluster* is a range of vertex indices whose points have moved rigidly from their stored
//! *reference* positions, each to within a small distance, `max_slip`. A triangle inside one
//! cluster that is not thin cannot have inverted, and its sides cannot have changed enough to alarm
//! the classifier. So while the clusters stay rigid, only the *watched* triangles are scanned:
//! those that are thin, span two clusters, or are new.

use super::scan::THIN;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::bounds;
use crate::geometry::simd::{Points, with_simd};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f64x8};
use glam::DVec2;

/// `max_slip` is this fraction of (1 − x) times the longest side of the smallest triangle that is
/// not thin. It must stay under half of [`THIN`], or such a triangle could invert.
const MAX_SLIP: f64 = 0.1;
/// `max_slip` must exceed this fraction of the mesh's diameter, to be well clear of rounding.
const ROUNDING: f64 = 1e-9;
/// Clusters pay off only with this many points each on average. The search is also skipped after an
/// update with more than one alarm for this many points.
const LEAST_POINTS: usize = 64;
/// Clusters do not pay off with more than one triangle in this many watched.
const TRIANGLES_PER_WATCHED: usize = 3;
/// The shortest and longest wait, in updates, after a failed search. A search costs a few scans.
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
    /// Each vertex's reference position. Before clusters are found these are the last update's
    /// positions, and while waiting to search there are none.
    references: Vec<DVec2>,
    clusters: Vec<Cluster>,
    max_slip: f64,
    watched: Vec<u32>,
    is_watched: Vec<bool>,
    wait: u32,
    last_wait: u32,
}

impl Clusters {
    /// The only triangles that need scanning, or `None` if there are no rigid clusters any more.
    pub fn watched(&mut self, level: Level, mesh: &Mesh) -> Option<&[u32]> {
        if self.clusters.is_empty() {
            return None;
        }
        if self.is_worthwhile(mesh)
            && with_simd!(level, simd => self.are_still_rigid(simd, &mesh.points))
        {
            // Clusters that last are worth finding again, so shorten the next wait.
            self.last_wait = self.last_wait.saturating_sub(1);
            Some(&self.watched)
        } else {
            self.back_off();
            None
        }
    }

    /// Notes that `triangles` have new corners.
    pub fn touch(&mut self, mesh: &Mesh, triangles: &[u32]) {
        if !self.clusters.is_empty() {
            self.is_watched.resize(mesh.topology.triangles().len(), false);
            for &triangle in triangles {
                if !mesh.topology.triangles()[triangle as usize].contains(&GHOST) {
                    self.watch(triangle);
                }
            }
        }
    }

    /// Drops the clusters, after a change to the whole mesh.
    pub fn forget(&mut self) {
        self.references.clear();
        self.clusters.clear();
    }

    /// Searches for clusters if there are none and the wait is over. `alarms` is the last update's
    /// count, and `x` the classifier's sensitivity.
    pub fn search_if_due(&mut self, mesh: &Mesh, x: f64, alarms: usize) {
        if !self.clusters.is_empty() {
            return;
        }
        if self.wait > 0 || alarms * LEAST_POINTS > mesh.points.len() {
            self.wait = self.wait.saturating_sub(1);
            return self.forget();
        }
        if self.references.len() == mesh.points.len() && !self.find(mesh, x) {
            return self.back_off();
        }
        self.references.clone_from(&mesh.points);
    }

    fn watch(&mut self, triangle: u32) {
        if !std::mem::replace(&mut self.is_watched[triangle as usize], true) {
            self.watched.push(triangle);
        }
    }

    /// Drops the clusters, and doubles the wait before the next search.
    fn back_off(&mut self) {
        self.last_wait = (2 * self.last_wait).clamp(WAITS[0], WAITS[1]);
        self.wait = self.last_wait;
        self.forget();
    }

    fn is_worthwhile(&self, mesh: &Mesh) -> bool {
        self.references.len() == mesh.points.len()
            && self.watched.len() * TRIANGLES_PER_WATCHED <= mesh.topology.triangles().len()
    }

    /// Finds the clusters and the triangles to watch. Returns whether they are worth using.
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
        self.max_slip = MAX_SLIP * (1.0 - x) * smallest.sqrt();
        let (low, high) = bounds(mesh.points.iter().copied());
        if !(self.is_worthwhile(mesh)
            && self.max_slip > ROUNDING * low.distance(high)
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
        let (references, mut first) = (&self.references[..], 0);
        while first < points.len() {
            if self.clusters.len() * LEAST_POINTS > points.len() {
                return false;
            }
            let mut cluster = Cluster { first, end: first + 1, farthest: first };
            let mut rotation = DVec2::X;
            while cluster.end < points.len() {
                let mut wider = Cluster { end: cluster.end + 1, ..cluster };
                let reach = |vertex: usize| references[vertex].distance_squared(references[first]);
                if reach(cluster.end) > reach(cluster.farthest) {
                    wider.farthest = cluster.end;
                    rotation = wider.rotation(references, points);
                }
                let strays = |vertex| {
                    wider.slip(references, points, rotation, vertex) > 0.25 * self.max_slip
                };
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

    /// Whether every vertex is within `max_slip` of where its cluster's motion would take it.
    #[inline(always)]
    fn are_still_rigid<S: Simd>(&self, simd: S, points: &[DVec2]) -> bool {
        let references = &self.references[..];
        for cluster in &self.clusters {
            let (rotation, Cluster { first, end, .. }) =
                (cluster.rotation(references, points), *cluster);
            let (point, reference) =
                (Points::splat(simd, points[first]), Points::splat(simd, references[first]));
            let mut worst = f64x8::splat(simd, 0.0);
            let (groups, rest) = points[first..end].as_chunks();
            for (group, references) in groups.iter().zip(references[first..end].as_chunks().0) {
                let now = Points::load(simd, group).from(point);
                let slip =
                    now.minus(Points::load(simd, references).from(reference).rotated(rotation));
                worst = worst.max(slip.length_squared());
            }
            if worst.simd_gt(self.max_slip * self.max_slip).any_true()
                || (end - rest.len()..end)
                    .any(|at| cluster.slip(references, points, rotation, at) > self.max_slip)
            {
                return false;
            }
        }
        true
    }
}

impl Cluster {
    /// The cosine and sine of the angle through which it has turned.
    fn rotation(&self, references: &[DVec2], points: &[DVec2]) -> DVec2 {
        let [then, now] = [references, points].map(|at| at[self.farthest] - at[self.first]);
        DVec2::new(then.dot(now), then.perp_dot(now)).normalize_or(DVec2::X)
    }

    /// How far `vertex` is from where the cluster's motion would take it.
    fn slip(&self, references: &[DVec2], points: &[DVec2], rotation: DVec2, vertex: usize) -> f64 {
        let [then, now] = [references, points].map(|at| at[vertex] - at[self.first]);
        now.distance(rotation.rotate(then))
    }
}
