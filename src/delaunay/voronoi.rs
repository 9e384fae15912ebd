//! Voronoi cells, cut out of a box by the bisectors of a vertex's neighbours.
//!
//! Clipping needs no circumcentres, which run off to infinity on the hull and on flat triangles.

use super::mesh::Mesh;
use super::topology::GHOST;
use glam::{DVec2, dvec2};

impl Mesh {
    /// The corners of the cell of `vertex` within the box `low`..`high`, counter-clockwise.
    pub fn voronoi_cell(&self, vertex: u32, low: DVec2, high: DVec2) -> Vec<DVec2> {
        let site = self.point(vertex);
        let corners = [low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)];
        let mut cell: Vec<DVec2> = corners.iter().map(|&corner| corner - site).collect();
        let (mut ring, mut clipped) = (Vec::new(), Vec::new());
        self.ring(vertex, &mut ring);
        for neighbour in ring.into_iter().filter(|&neighbour| neighbour != GHOST) {
            let offset = self.point(neighbour) - site;
            let excess = |corner: DVec2| (corner - 0.5 * offset).dot(offset);
            clipped.clear();
            for (&from, &to) in cell.iter().zip(cell.iter().cycle().skip(1)) {
                let (before, after) = (excess(from), excess(to));
                if before <= 0.0 {
                    clipped.push(from);
                }
                if (before < 0.0 && after > 0.0) || (before > 0.0 && after < 0.0) {
                    clipped.push(from.lerp(to, before / (before - after)));
                }
            }
            std::mem::swap(&mut cell, &mut clipped);
        }
        if cell.len() < 3 {
            cell.clear();
        }
        cell.into_iter().map(|corner| corner + site).collect()
    }
}
