//! Retriangulating the sub-graph and merging it into the mesh.

use super::sets::Sets;
use super::strategy::Retriangulation;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::patch::{OverBudget, Patch};
use crate::delaunay::topology::{GHOST, NONE};

/// Patches may triangulate this many points in an update however small the mesh is.
const BASE_BUDGET: usize = 256;

/// Local repair failed, or would cost more than starting again.
#[derive(Debug)]
pub(super) struct NeedsRebuild;

impl From<OverBudget> for NeedsRebuild {
    fn from(_: OverBudget) -> Self {
        Self
    }
}

#[derive(Debug, Default)]
pub(super) struct Repair {
    /// Vertices whose rings may differ from before the update.
    pub changed: Marks,
    /// Points triangulated from scratch, failed attempts included.
    pub triangulated: usize,
    patch: Patch,
    /// The vertices whose stars must be redone from scratch, and those of them taken so far.
    seeds: Marks,
    taken: Marks,
    edges: Vec<u32>,
}

impl Repair {
    pub fn clear(&mut self) {
        self.changed.clear();
        self.triangulated = 0;
    }

    /// Makes `mesh` a valid triangulation in which every inner vertex of `sets` has a Delaunay
    /// star. `inverted` lists all its inverted triangles.
    pub fn run(
        &mut self,
        mesh: &mut Mesh,
        sets: &Sets,
        inverted: &[u32],
        method: Retriangulation,
    ) -> Result<(), NeedsRebuild> {
        let hidden = mesh.duplicates.clone();
        self.seeds.clear();
        match method {
            Retriangulation::Warm => {
                for &triangle in inverted {
                    self.seeds.insert(middle_corner(mesh, triangle));
                }
            }
            Retriangulation::Cold => self.seeds.clone_from(sets.inner()),
        }
        self.merge_patches(mesh)?;
        // A patch fits its own outline, which can still meet the rest of the hull in a dent.
        self.legalize_star(mesh, GHOST);
        for &vertex in sets.inner().members() {
            self.legalize_star(mesh, vertex);
        }
        for rank in 0..self.seeds.len() {
            self.legalize_star(mesh, self.seeds.members()[rank]);
        }
        if !mesh.hull_is_convex() {
            return Err(NeedsRebuild);
        }
        for (vertex, host) in hidden.iter() {
            mesh.duplicates.release(vertex);
            self.relink(mesh, vertex, host);
        }
        Ok(())
    }

    /// Redoes each connected cluster of seeds as one patch.
    fn merge_patches(&mut self, mesh: &mut Mesh) -> Result<(), NeedsRebuild> {
        let allowance = BASE_BUDGET + 2 * mesh.points.len();
        self.taken.clear();
        for rank in 0..self.seeds.len() {
            let mut visited = self.taken.len();
            if !self.taken.insert(self.seeds.members()[rank]) {
                continue;
            }
            self.patch.clear();
            while let Some(&vertex) = self.taken.members().get(visited) {
                visited += 1;
                self.patch.include_star(mesh, vertex);
                for edge in mesh.topology.star(vertex) {
                    let neighbour = mesh.topology.target(edge);
                    if self.seeds.contains(neighbour) {
                        self.taken.insert(neighbour);
                    }
                }
            }
            let mut budget = allowance - self.triangulated;
            let outcome = self.patch.retriangulate(mesh, None, &mut budget);
            self.triangulated = allowance - budget;
            outcome?;
            for &vertex in self.patch.vertices() {
                self.changed.insert(vertex);
                if self.patch.is_inner(vertex) {
                    self.taken.insert(vertex);
                }
            }
        }
        Ok(())
    }

    /// Flips the edges of `vertex` until they pass, following the flips across the border where
    /// they lead there: that is the patch growing to fit.
    fn legalize_star(&mut self, mesh: &mut Mesh, vertex: u32) {
        self.edges.clear();
        self.edges.extend(mesh.topology.star(vertex).filter(|&edge| mesh.is_illegal(edge)));
        // A flip can move another listed edge to a new index, but then it tests that edge too.
        for &edge in &self.edges {
            mesh.legalize(edge, |corners| {
                for corner in corners.into_iter().filter(|&corner| corner != GHOST) {
                    self.changed.insert(corner);
                }
            });
        }
    }

    /// Links a vertex that was hidden behind `host`, unless it still shares a position.
    fn relink(&mut self, mesh: &mut Mesh, vertex: u32, host: u32) {
        let is_linked = mesh.topology.spoke(host) != NONE;
        let start = if is_linked { host } else { mesh.landmark(mesh.point(vertex), GHOST) };
        if mesh.link(vertex, start) == vertex {
            self.changed.insert(vertex);
            for edge in mesh.topology.star(vertex) {
                if mesh.topology.target(edge) != GHOST {
                    self.changed.insert(mesh.topology.target(edge));
                }
            }
        }
    }
}

/// The corner facing the longest side: the one that crossed it, in a triangle just inverted.
fn middle_corner(mesh: &Mesh, triangle: u32) -> u32 {
    let [a, b, c] = mesh.topology.triangles()[triangle as usize];
    let span = |from, to| mesh.point(from).distance_squared(mesh.point(to));
    let (facing_a, facing_b, facing_c) = (span(b, c), span(c, a), span(a, b));
    if facing_a >= facing_b.max(facing_c) {
        a
    } else if facing_b >= facing_c {
        b
    } else {
        c
    }
}
