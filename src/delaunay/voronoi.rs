//! Voronoi cells, cut out of a box by the bisectors of a vertex's neighbours.
//!
//! Clipping needs no circumcentres, which run off to infinity on the hull and on flat triangles.

use super::mesh::Mesh;
use super::topology::GHOST;
use glam::{DVec2, dvec2};

impl Mesh {
    /// The corners of the cell of `vertex` within the box `low`..`high`, counter-clockwise.
    pub fn voronoi_cell(&self, vertex: u32, low: DVec2, high: DVec2) -> Vec<DVec2> {
        let mut cell = Vec::new();
        self.cell_around(vertex, (low, high), &mut Vec::new(), &mut cell);
        if cell.len() < 3 {
            cell.clear();
        }
        cell.into_iter().map(|corner| corner + self.point(vertex)).collect()
    }

    /// Writes the corners of the same cell into `cell`, relative to the vertex. `ring` is scratch.
    pub fn cell_around(
        &self,
        vertex: u32,
        (low, high): (DVec2, DVec2),
        ring: &mut Vec<u32>,
        cell: &mut Vec<DVec2>,
    ) {
        let site = self.point(vertex);
        cell.clear();
        cell.extend([low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)].map(|at| at - site));
        self.ring(vertex, ring);
        for &neighbour in ring.iter().filter(|&&neighbour| neighbour != GHOST) {
            let offset = self.point(neighbour) - site;
            clip(cell, offset, 0.5 * offset.length_squared());
        }
    }
}

/// Cuts a convex polygon down to where `normal · x ≤ limit`.
pub(crate) fn clip(polygon: &mut Vec<DVec2>, normal: DVec2, limit: f64) {
    let count = polygon.len();
    for at in 0..count {
        let (from, to) = (polygon[at], polygon[(at + 1) % count]);
        let (before, after) = (normal.dot(from) - limit, normal.dot(to) - limit);
        if before <= 0.0 {
            polygon.push(from);
        }
        if (before < 0.0 && after > 0.0) || (before > 0.0 && after < 0.0) {
            polygon.push(from.lerp(to, before / (before - after)));
        }
    }
    polygon.drain(..count);
}
