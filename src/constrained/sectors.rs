//! Chen's sectors: a coarse grid that remembers a vertex in each cell, for walks to start from.

use crate::delaunay::topology::NONE;
use crate::geometry::bounds;
use glam::{DVec2, UVec2};

#[derive(Clone, Debug)]
pub(super) struct Sectors {
    low: DVec2,
    cells_per_unit: DVec2,
    size: UVec2,
    /// Only hints: a vertex may have been removed since, or its index used elsewhere.
    vertices: Vec<u32>,
    /// Insertions left until the grid is rebuilt. Rebuilds are rare enough to cost O(1) for each
    /// insertion.
    insertions_left: usize,
}

impl Sectors {
    /// About one square cell for each of `vertices`.
    pub fn over(vertices: &[u32], points: &[DVec2]) -> Self {
        let (low, high) = bounds(vertices.iter().map(|&vertex| points[vertex as usize]));
        let extent = (high - low).max(DVec2::splat(f64::MIN_POSITIVE.sqrt()));
        let count = vertices.len().max(1) as f64;
        let columns = (count * extent.x / extent.y).sqrt().clamp(1.0, count).floor();
        let size = DVec2::new(columns, (count / columns).floor());
        let mut sectors = Self {
            low,
            cells_per_unit: size / extent,
            size: size.as_uvec2(),
            vertices: vec![NONE; size.element_product() as usize],
            insertions_left: 2 * vertices.len() + 16,
        };
        for &vertex in vertices {
            sectors.remember(points[vertex as usize], vertex);
        }
        // An empty cell borrows from the one before it in its row, or else after it.
        for row in sectors.vertices.chunks_mut(columns as usize) {
            let mut last = row.iter().copied().find(|&vertex| vertex != NONE).unwrap_or(NONE);
            for cell in row {
                last = if *cell == NONE { last } else { *cell };
                *cell = last;
            }
        }
        sectors
    }

    #[inline]
    fn cell(&self, point: DVec2) -> usize {
        let cell = ((point - self.low) * self.cells_per_unit).as_uvec2().min(self.size - 1);
        (cell.y * self.size.x + cell.x) as usize
    }

    /// A vertex that was near `point`, or `NONE`.
    #[inline]
    pub fn hint(&self, point: DVec2) -> u32 {
        self.vertices[self.cell(point)]
    }

    #[inline]
    pub fn remember(&mut self, point: DVec2, vertex: u32) {
        let cell = self.cell(point);
        self.vertices[cell] = vertex;
    }

    /// Counts an insertion, and says whether the grid is due to be rebuilt.
    #[inline]
    pub fn count_insertion(&mut self) -> bool {
        self.insertions_left = self.insertions_left.saturating_sub(1);
        self.insertions_left == 0
    }
}
