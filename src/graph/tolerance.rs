//! De Castro's filter: a disc round each vertex, within which it can move without harm.
//!
//! A *bi-cell* is an edge with its two triangles. It is Delaunay for as long as some circle, its
//! *delimiter*, has the edge's ends inside and the two opposite vertices outside. Each vertex has
//! a *fixed* position, and a *tolerance* that keeps it on its side of all its delimiters. Nor can
//! a triangle go flat within them, as each side's delimiter is convex and leaves out the third
//! corner. The hull's corners have no delimiters here: every update checks them.
//!
//! Tolerances only decide where to look, never what is found, so a snapshot needs none of this.

use super::scan::Findings;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, edges_of, next};
use crate::geometry::simd::{LANES, Points, set_bits, with_simd};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f64x8};
use glam::DVec2;

/// The filter is suspended for a full scan when more than one vertex in this many fails it, as
/// the scan is then several times cheaper.
const POINTS_PER_FAILURE: usize = 16;
/// Each suspension in a row lasts twice as many updates as the one before, up to this.
const LONGEST_WAIT: u32 = 32;
/// Rounding moves a distance to a delimiter by well under this share of the lengths involved.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

#[derive(Debug, Default)]
pub(super) struct Tolerances {
    /// Empty while the filter is suspended.
    fixed: Vec<DVec2>,
    radii: Vec<f64>,
    /// The vertices whose fixed positions must be reset to their current ones.
    queue: Marks,
    wait: u32,
    last_wait: u32,
}

impl Tolerances {
    /// Drops the tolerances, after a change to the whole mesh.
    pub fn forget(&mut self) {
        self.fixed.clear();
        self.radii.clear();
    }

    /// Whether `vertex` is within its tolerance.
    pub fn holds(&self, mesh: &Mesh, vertex: u32) -> bool {
        let at = vertex as usize;
        self.fixed.get(at).is_some_and(|fixed| {
            fixed.distance_squared(mesh.points[at]) <= self.radii[at] * self.radii[at]
        })
    }

    /// Finds every inverted triangle and illegal edge by looking only round the vertices that
    /// have left their tolerances. Says whether it did: it does not if too many have.
    pub fn filter(&mut self, level: Level, mesh: &Mesh, findings: &mut Findings) -> bool {
        if self.fixed.is_empty() {
            return false;
        }
        self.cover_new_vertices(mesh);
        self.queue.clear();
        with_simd!(level, simd => self.queue_failures(simd, mesh));
        if self.queue.len() * POINTS_PER_FAILURE > mesh.points.len() {
            self.last_wait = (2 * self.last_wait).clamp(1, LONGEST_WAIT);
            self.wait = self.last_wait;
            self.forget();
            return false;
        }
        self.last_wait = 0;
        findings.alarms = self.queue.len();
        self.process_queue(mesh, |edge| {
            if mesh.is_illegal(edge) {
                findings.illegal.push(edge);
            }
        });
        for edge in self.queue.members().iter().flat_map(|&vertex| mesh.topology.star(vertex)) {
            let corners = mesh.topology.triangles()[edge as usize / 3];
            if !corners.contains(&GHOST) && mesh.is_inverted(corners) {
                findings.inverted.push(edge / 3);
            }
        }
        true
    }

    /// Updates the tolerances around the new `triangles` of a Delaunay mesh.
    pub fn refresh(&mut self, mesh: &Mesh, triangles: &[u32]) {
        if self.fixed.is_empty() {
            return;
        }
        self.cover_new_vertices(mesh);
        self.queue.clear();
        let corners = triangles.iter().flat_map(|&at| mesh.topology.triangles()[at as usize]);
        corners.filter(|&corner| corner != GHOST).for_each(|corner| _ = self.queue.insert(corner));
        self.process_queue(mesh, |_| {});
    }

    /// Works out every tolerance of a Delaunay mesh, if there are none and the wait is over.
    pub fn compute_if_due(&mut self, mesh: &Mesh) {
        if !self.fixed.is_empty() || self.wait > 0 {
            self.wait = self.wait.saturating_sub(1);
            return;
        }
        self.cover_new_vertices(mesh);
        let topology = &mesh.topology;
        for edge in topology.finite_triangles().flat_map(|(triangle, _)| edges_of(triangle)) {
            let twin = topology.twin(edge);
            if edge < twin || topology.apex(twin) == GHOST {
                self.apply_bi_cell(mesh, edge);
            }
        }
    }

    fn cover_new_vertices(&mut self, mesh: &Mesh) {
        self.fixed.extend(&mesh.points[self.fixed.len()..]);
        self.radii.resize(mesh.points.len(), f64::INFINITY);
    }

    #[inline(always)]
    fn queue_failures<S: Simd>(&mut self, simd: S, mesh: &Mesh) {
        let (moving, rest) = mesh.points.as_chunks();
        let groups = moving.iter().zip(self.fixed.as_chunks().0).zip(self.radii.as_chunks().0);
        for (group, ((moving, fixed), radii)) in groups.enumerate() {
            let shift = Points::load(simd, moving).from(Points::load(simd, fixed));
            let radii = f64x8::load_array_ref(simd, radii);
            for lane in set_bits(shift.length_squared().simd_gt(radii * radii).to_bitmask()) {
                self.queue.insert((LANES * group + lane) as u32);
            }
        }
        for vertex in (mesh.points.len() - rest.len()) as u32..mesh.points.len() as u32 {
            if !self.holds(mesh, vertex) {
                self.queue.insert(vertex);
            }
        }
    }

    /// The paper's loop: fixes each queued vertex where it is and measures its bi-cells again,
    /// which may squeeze others out of their tolerances. `on_doubt` gets the edges whose bi-cells
    /// have no delimiter.
    fn process_queue(&mut self, mesh: &Mesh, mut on_doubt: impl FnMut(u32)) {
        let (topology, mut done) = (&mesh.topology, 0);
        while done < self.queue.len() {
            let round = done..self.queue.len();
            done = round.end;
            for &vertex in &self.queue.members()[round.clone()] {
                self.fixed[vertex as usize] = mesh.point(vertex);
                self.radii[vertex as usize] = f64::INFINITY;
            }
            for rank in round {
                for spoke in topology.star(self.queue.members()[rank]) {
                    for edge in [spoke, next(spoke)] {
                        if self.apply_bi_cell(mesh, edge) == 0.0 {
                            on_doubt(edge);
                        }
                    }
                }
            }
        }
    }

    /// Shrinks the tolerances of the vertices of an edge's bi-cell to the bi-cell's own, and
    /// returns that. Queues any vertex that this leaves outside its tolerance.
    #[inline(always)]
    fn apply_bi_cell(&mut self, mesh: &Mesh, edge: u32) -> f64 {
        let (topology, twin) = (&mesh.topology, mesh.topology.twin(edge));
        let (a, b) = (topology.origin(edge), topology.origin(twin));
        let (c, d) = (topology.apex(edge), topology.apex(twin));
        if a.max(b) == GHOST {
            return f64::INFINITY;
        }
        let from_a = |vertex: u32| self.fixed[vertex as usize] - self.fixed[a as usize];
        let (tolerance, corners) = if c.max(d) == GHOST {
            (half_height(from_a(b), from_a(c.min(d))), [a, b, c.min(d), a])
        } else {
            (half_annulus(from_a(b), from_a(c), from_a(d)), [a, b, c, d])
        };
        for corner in corners {
            let radius = &mut self.radii[corner as usize];
            *radius = if tolerance < *radius { tolerance } else { *radius };
            if !self.holds(mesh, corner) {
                self.queue.insert(corner);
            }
        }
        tolerance
    }
}

/// A lower bound on half the width of the standard annulus, whose inner circle passes through the
/// origin and `b`, and whose outer one through `c` and `d`.
///
/// Its centre may be far off after rounding. That only narrows the result, because the radii are
/// measured from whatever centre came out.
#[inline(always)]
fn half_annulus(b: DVec2, c: DVec2, d: DVec2) -> f64 {
    let across = c - d;
    let along_bisector = 0.5 * (c + d - b).dot(across) / b.perp_dot(across);
    let centre = 0.5 * b + along_bisector * b.perp();
    let inner = centre.length_squared().max(centre.distance_squared(b)).sqrt();
    let outer = centre.distance_squared(c).min(centre.distance_squared(d)).sqrt();
    positive_or_zero(0.5 * (outer - inner) - ROUNDING * outer)
}

/// [`half_annulus`] for a hull edge from the origin to `b`, where the annulus is a strip.
fn half_height(b: DVec2, apex: DVec2) -> f64 {
    positive_or_zero(0.5 * b.perp_dot(apex).abs() / b.length() - ROUNDING * apex.length())
}

#[inline(always)]
fn positive_or_zero(tolerance: f64) -> f64 {
    if tolerance > 0.0 { tolerance } else { 0.0 }
}
