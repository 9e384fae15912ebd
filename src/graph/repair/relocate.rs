//! Taking a vertex out of a tangled mesh, and putting it back where it now belongs.

use super::state::Repair;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;
use crate::delaunay::topology::GHOST;
use crate::geometry::hilbert;
use crate::geometry::predicates::orient;
use glam::DVec2;

/// Choosing ears takes cubic time at worst, so a vertex with more edges is left to a patch.
const MAX_DEGREE: usize = 48;
/// More vertices than this go back in spatial order, so that each walk can start from the last.
const UNSORTED_LIMIT: usize = 256;

/// How good it would be to cut an ear off a ring, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ear {
    /// Counter-clockwise, with no other vertex of the ring in it.
    Valid,
    /// A new edge of the hull.
    Outer,
    Bad,
}

impl Repair {
    /// Unlinks `vertex` without looking at its position, and says whether that could be done. The
    /// triangles that fill its ring are counter-clockwise if the ring is a simple polygon.
    pub(super) fn take_out(&mut self, mesh: &mut Mesh<impl Positions>, vertex: u32) -> bool {
        let first_touched = self.touched.len();
        let is_out = loop {
            self.ring.clear();
            self.ring.extend(mesh.topology.star(vertex).take(MAX_DEGREE + 1));
            match self.ring.len() {
                3 => break self.collapse(mesh, vertex),
                4..=MAX_DEGREE => match best_ear(mesh, &self.ring) {
                    Some(spoke) => self.flip(mesh, spoke),
                    None => break false,
                },
                _ => break false,
            }
        };
        if is_out {
            self.tangled.extend(&self.touched[first_touched..]);
        } else {
            self.stuck.extend(&self.touched[first_touched..]);
        }
        is_out
    }

    /// Whether the ring of `vertex` runs counter-clockwise without crossing itself. On the hull
    /// the ring is open, and need only not cross.
    pub(super) fn has_simple_ring(&mut self, mesh: &Mesh<impl Positions>, vertex: u32) -> bool {
        self.ring.clear();
        self.ring.extend(mesh.topology.neighbours(vertex).take(MAX_DEGREE + 1));
        let ring = &self.ring;
        let side = |at: usize| {
            let (from, to) = (ring[at], *ring.get(at + 1).unwrap_or(&ring[0]));
            (from.max(to) != GHOST).then(|| [mesh.point(from), mesh.point(to)])
        };
        let straddles = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
            let (first, second) = (orient(a, b, c), orient(a, b, d));
            first.min(second) < 0.0 && first.max(second) > 0.0
        };
        let (mut area, centre) = (0.0, mesh.point(ring[0].min(ring[1])));
        for (at, own) in (0..ring.len()).filter_map(|at| Some((at, side(at)?))) {
            area += (own[0] - centre).perp_dot(own[1] - centre);
            let mut others = (at + 2..ring.len() - usize::from(at == 0)).filter_map(side);
            if others.any(|other| straddles(own, other) && straddles(other, own)) {
                return false;
            }
        }
        ring.len() <= MAX_DEGREE && (area > 0.0 || ring.contains(&GHOST))
    }

    /// Unlinks a vertex with three edges, unless it is a corner of the last triangle.
    fn collapse(&mut self, mesh: &mut Mesh<impl Positions>, vertex: u32) -> bool {
        // The ghost is the highest number, so this is a finite neighbour.
        let near = mesh.topology.neighbours(vertex).min().unwrap_or(GHOST);
        if mesh.topology.star(near).nth(3).is_none() {
            return false;
        }
        self.touch_star(mesh, vertex);
        mesh.topology.unsplit_triangle(vertex);
        self.to_reinsert.push([vertex, near]);
        self.relocated += 1;
        true
    }

    /// Links the vertices that were taken out, and the duplicates that have left their hosts.
    pub(super) fn put_back(&mut self, mesh: &mut Mesh<impl Positions>) {
        let taken_out = self.to_reinsert.len();
        for (duplicate, host) in mesh.duplicates.iter() {
            if mesh.point(duplicate) != mesh.point(host) || !mesh.topology.is_linked(host) {
                self.to_reinsert.push([duplicate, host]);
            }
        }
        for &[duplicate, _] in &self.to_reinsert[taken_out..] {
            mesh.duplicates.release(duplicate);
        }
        if self.to_reinsert.len() > UNSORTED_LIMIT {
            let mut order: Vec<u32> = (0..self.to_reinsert.len() as u32).collect();
            hilbert::sort(&mut order, |at| mesh.point(self.to_reinsert[at as usize][0]));
            self.to_reinsert = order.iter().map(|&at| self.to_reinsert[at as usize]).collect();
        }
        let mut latest = GHOST;
        while let Some([vertex, near]) = self.to_reinsert.pop() {
            let point = mesh.point(vertex);
            let distance = |start: &u32| mesh.point(*start).distance_squared(point);
            let start = [near, latest]
                .into_iter()
                .filter(|&start| start != GHOST && mesh.topology.is_linked(start))
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or_else(|| mesh.walk_start(point, GHOST));
            latest = mesh.link(vertex, start);
            self.touch_star(mesh, vertex);
        }
    }
}

/// Of the half-edges leaving a vertex, the one to flip next: that whose flip cuts off the best ear
/// without making an edge that exists already.
fn best_ear(mesh: &Mesh<impl Positions>, spokes: &[u32]) -> Option<u32> {
    let topology = &mesh.topology;
    let mut best = None;
    for &spoke in spokes {
        let (before, after) = (topology.apex(topology.twin(spoke)), topology.apex(spoke));
        let ear = judge_ear(mesh, [before, topology.target(spoke), after], spokes);
        let is_doubled = || topology.neighbours(before.min(after)).any(|v| v == before.max(after));
        if best.is_none_or(|(other, _)| ear < other) && !is_doubled() {
            best = Some((ear, spoke));
            if ear == Ear::Valid {
                break;
            }
        }
    }
    best.map(|(_, spoke)| spoke)
}

/// Rates the triangle of three consecutive `corners` of the ring that `spokes` lead to.
fn judge_ear(mesh: &Mesh<impl Positions>, corners: [u32; 3], spokes: &[u32]) -> Ear {
    if corners.contains(&GHOST) {
        return if corners[1] == GHOST { Ear::Bad } else { Ear::Outer };
    }
    let [a, b, c] = corners.map(|corner| mesh.point(corner));
    let is_inside = |other: u32| {
        other != GHOST
            && !corners.contains(&other)
            && [(c, a), (a, b), (b, c)].iter().all(|&(p, q)| orient(p, q, mesh.point(other)) >= 0.0)
    };
    let mut ring = spokes.iter().map(|&spoke| mesh.topology.target(spoke));
    if orient(a, b, c) > 0.0 && !ring.any(is_inside) { Ear::Valid } else { Ear::Bad }
}
