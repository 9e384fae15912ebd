//! Changes to a mesh between updates: adding, removing, moving and renumbering vertices.

use super::lengths::Lengths;
use super::repair::{Untangling, rebuild_work};
use super::scan::Plan;
use super::upkeep::Upkeep;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;

/// Rebuilding costs about as much as inserting or removing one point in this many.
const POINTS_PER_EDIT: usize = 4;

fn is_better_rebuilt(mesh: &Mesh, edits: usize) -> bool {
    mesh.topology.is_empty() || edits * POINTS_PER_EDIT > mesh.points.len()
}

impl Upkeep {
    /// Adds absent vertices at their stored positions.
    pub fn insert(&mut self, mesh: &mut Mesh, vertices: &[u32]) {
        if is_better_rebuilt(mesh, vertices.len()) {
            return self.rebuild(mesh, [&mesh.present_vertices(), vertices].concat());
        }
        self.repair.start(0);
        for &vertex in vertices {
            mesh.insert(vertex, self.recent);
            self.recent = vertex;
            self.repair.touch_star(mesh, vertex);
        }
        self.record_repair(mesh);
    }

    /// Makes present vertices absent.
    pub fn remove(&mut self, mesh: &mut Mesh, vertices: &[u32]) {
        self.repair.start(0);
        vertices.iter().for_each(|&vertex| _ = self.repair.changed.insert(vertex));
        if is_better_rebuilt(mesh, vertices.len()) {
            let mut rest = mesh.present_vertices();
            rest.retain(|&vertex| !self.repair.changed.contains(vertex));
            return self.rebuild(mesh, rest);
        }
        let mut was_rebuilt = false;
        for &vertex in vertices {
            let successor = mesh.duplicates.successor(vertex);
            was_rebuilt |= mesh.remove(vertex, &mut self.repair.patch);
            match successor {
                Some(successor) => self.repair.touch_star(mesh, successor),
                None => self.repair.touch_patch(),
            }
        }
        if was_rebuilt { self.record_rebuild(mesh) } else { self.record_repair(mesh) }
    }

    /// Moves one present vertex: by flips alone while it stays inside its ring (de Castro §3.1).
    pub fn move_to(&mut self, mesh: &mut Mesh, vertex: u32, point: glam::DVec2) {
        let old = std::mem::replace(&mut mesh.points[vertex as usize], point);
        let is_counter_clockwise = |edge: u32| {
            let corners = mesh.topology.triangles()[edge as usize / 3];
            !corners.contains(&GHOST) && !mesh.is_inverted(corners)
        };
        let is_inside_ring = mesh.topology.is_linked(vertex)
            && mesh.duplicates.successor(vertex).is_none()
            && mesh.topology.star(vertex).all(is_counter_clockwise);
        if !is_inside_ring {
            mesh.points[vertex as usize] = old;
            self.recent = mesh.topology.neighbours(vertex).min().unwrap_or(GHOST);
            self.remove(mesh, &[vertex]);
            mesh.points[vertex as usize] = point;
            self.insert(mesh, &[vertex]);
        } else if !self.tolerances.holds(mesh, vertex) {
            self.repair.start(rebuild_work(mesh));
            match self.repair.legalize_around(mesh, vertex) {
                Ok(()) => self.record_repair(mesh),
                Err(_) => self.rebuild_after_failure(mesh),
            }
        }
    }

    /// Keeps only the vertices in `order`, so that `order[i]` becomes vertex `i`. `new_name` maps
    /// each old index to its new one.
    pub fn reorder(&mut self, mesh: &mut Mesh, order: &[u32], new_name: &[u32]) {
        mesh.reorder(order, new_name);
        mesh.topology.sort_triangles();
        self.sub_graph.clear();
        self.changed.clear();
        self.recent = GHOST;
        if self.classifier.is_in_solver {
            return self.record_rebuild(mesh);
        }
        // Renumbering resets the rest lengths, which would hide any drift so far. So first make
        // every edge Delaunay.
        self.findings.clear();
        self.scanner.scan(mesh, Plan::EXACT, &mut Lengths::none(), &mut self.findings);
        self.repair.start(rebuild_work(mesh));
        if mesh.topology.is_empty()
            || self.repair.run(mesh, &self.findings, Untangling::InPlace).is_ok()
        {
            self.record_rebuild(mesh);
        } else {
            self.rebuild_after_failure(mesh);
        }
    }
}
