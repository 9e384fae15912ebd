//! Getting rid of inverted triangles.
//!
//! Nearly always one corner has just crossed the side facing it, and flipping that side is the flip
//! that a continuous motion would have made on the way. No step here has to be right:
//! counter-clockwise triangles inside a convex hull are a triangulation however they came about.

use super::state::Repair;
use super::work::{NeedsRebuild, RELOCATION};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;
use crate::delaunay::topology::GHOST;

/// A vertex is an *outlier* when its nearest neighbour is this many times as far away as at least
/// half the sides of its ring are long. It has jumped out of its neighbourhood.
const OUTLIER_RATIO: f64 = 2.0;
/// A walk round a vertex costs about a flip for this many edges.
const EDGES_PER_FLIP: usize = 8;

impl Repair {
    /// Mends the `inverted` triangles, or makes a corner of each a seed for a patch.
    pub(super) fn untangle(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        inverted: &[u32],
    ) -> Result<(), NeedsRebuild> {
        self.stuck.clear();
        self.stuck.extend(inverted);
        // Mending one triangle often mends its neighbours too. So the first round only flips. Later
        // rounds may also take vertices out, and repeat until one takes out none.
        for round in 0.. {
            let relocated = self.relocated;
            self.tangled.clear();
            self.tangled.append(&mut self.stuck);
            while let Some(triangle) = self.tangled.pop() {
                if !is_finite_and_inverted(mesh, mesh.topology.triangles()[triangle as usize]) {
                    continue;
                }
                let longest = longest_side(mesh, triangle);
                if self.flip_longest_side(mesh, longest)? {
                    continue;
                }
                match (round > 0).then(|| self.vertex_to_relocate(mesh, longest)).flatten() {
                    Some(vertex) if self.take_out(mesh, vertex) => self.spend(RELOCATION)?,
                    _ => self.stuck.push(triangle),
                }
            }
            if round > 0 && self.relocated == relocated {
                break;
            }
        }
        for &triangle in &self.stuck {
            if is_finite_and_inverted(mesh, mesh.topology.triangles()[triangle as usize]) {
                self.seeds.insert(mesh.topology.apex(longest_side(mesh, triangle)));
            }
        }
        Ok(())
    }

    /// The corner to take out of an inverted triangle, if any. Normally its ring must be simple, as
    /// filling a ring that crosses itself would invert more triangles. An outlier is taken out
    /// regardless, because a patch would have to grow all the way to its new position.
    fn vertex_to_relocate(&mut self, mesh: &Mesh<impl Positions>, longest: u32) -> Option<u32> {
        let topology = &mesh.topology;
        let corners = [topology.apex(longest), topology.origin(longest), topology.target(longest)];
        let outlier = corners.into_iter().find(|&corner| is_outlier(mesh, corner));
        outlier.or_else(|| corners.into_iter().find(|&corner| self.has_simple_ring(mesh, corner)))
    }

    /// Flips the `longest` side of an inverted triangle if that leaves fewer inverted, or as many
    /// with a shorter edge. So these flips cannot go round in circles.
    fn flip_longest_side(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        longest: u32,
    ) -> Result<bool, NeedsRebuild> {
        let (topology, twin) = (&mesh.topology, mesh.topology.twin(longest));
        let (a, b) = (topology.origin(longest), topology.origin(twin));
        let (c, d) = (topology.apex(longest), topology.apex(twin));
        let helps = if d == GHOST {
            // Flipping a hull edge puts `c` on the hull. Unless `c` is beyond all its neighbours,
            // that would fold the hull over the mesh.
            let is_behind = |v| v == b || (v != GHOST && !mesh.is_inverted([c, b, v]));
            topology.neighbours(c).all(is_behind) && !is_outlier(mesh, a) && !is_outlier(mesh, b)
        } else {
            let count = |corners| u8::from(mesh.is_inverted(corners));
            let (before, after) = (1 + count([b, a, d]), count([c, a, d]) + count([d, b, c]));
            after < before
                || (after == before && distance_squared(mesh, c, d) < distance_squared(mesh, a, b))
        };
        let mut degree = 0;
        let is_new = helps && !topology.neighbours(c).inspect(|_| degree += 1).any(|v| v == d);
        self.spend(1 + degree / EDGES_PER_FLIP)?;
        if is_new {
            self.flip(mesh, longest);
            self.tangled.extend([longest / 3, twin / 3]);
        }
        Ok(is_new)
    }
}

fn is_finite_and_inverted(mesh: &Mesh<impl Positions>, corners: [u32; 3]) -> bool {
    !corners.contains(&GHOST) && mesh.is_inverted(corners)
}

fn distance_squared(mesh: &Mesh<impl Positions>, from: u32, to: u32) -> f64 {
    mesh.point(from).distance_squared(mesh.point(to))
}

/// The half-edge along the longest side of a finite triangle.
fn longest_side(mesh: &Mesh<impl Positions>, triangle: u32) -> u32 {
    let [a, b, c] = mesh.topology.triangles()[triangle as usize];
    let (ab, bc, ca) =
        (distance_squared(mesh, a, b), distance_squared(mesh, b, c), distance_squared(mesh, c, a));
    3 * triangle + if ca >= ab.max(bc) { 2 } else { u32::from(bc >= ab) }
}

/// Whether `tip` is far from all its neighbours, by [`OUTLIER_RATIO`].
fn is_outlier(mesh: &Mesh<impl Positions>, tip: u32) -> bool {
    let topology = &mesh.topology;
    let distances = topology.neighbours(tip).filter(|&other| other != GHOST);
    let nearest =
        distances.map(|other| distance_squared(mesh, tip, other)).fold(f64::INFINITY, f64::min);
    let vote = |spoke| match (topology.target(spoke), topology.apex(spoke)) {
        (GHOST, _) | (_, GHOST) => 0,
        (from, to)
            if OUTLIER_RATIO * OUTLIER_RATIO * distance_squared(mesh, from, to) < nearest =>
        {
            1
        }
        _ => -1,
    };
    topology.star(tip).map(vote).sum::<i32>() >= 0
}
