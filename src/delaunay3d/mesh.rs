//! Cells with positions, and the exact questions about them.

use super::predicates::{in_sphere, orient};
use super::topology::{Cell, GHOST, NONE, Star, Topology};
use glam::DVec3;

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<DVec3>,
    pub topology: Topology,
    /// An edit that would leave more cells than this fails.
    pub cell_limit: usize,
    /// A cell in use near the last edit, where the next search starts.
    pub recent: u32,
}

impl Mesh {
    #[inline(always)]
    pub fn point(&self, vertex: u32) -> DVec3 {
        self.points[vertex as usize]
    }

    #[inline(always)]
    fn positions(&self, cell: &Cell) -> [DVec3; 4] {
        let [a, b, c, d] = cell.corners;
        [self.point(a), self.point(b), self.point(c), self.point(d)]
    }

    /// Positive if `point` is on the same side of a finite facet as `cell` is.
    #[inline(always)]
    fn side_of(&self, cell: &Cell, side: usize, point: DVec3) -> f64 {
        let [a, b, c] = cell.facet(side);
        orient([self.point(a), self.point(b), self.point(c), point])
    }

    /// Whether `point` is in the cell's circumsphere, so that they cannot be in one Delaunay mesh.
    #[inline(always)]
    pub fn conflicts(&self, cell: u32, point: DVec3) -> bool {
        let cell = self.topology.cell(cell);
        if cell.is_finite() {
            in_sphere(self.positions(cell), point)
        } else {
            self.ghost_conflicts(cell, point)
        }
    }

    /// A ghost cell's sphere is the space beyond its hull facet, and that facet's circumdisc.
    fn ghost_conflicts(&self, cell: &Cell, point: DVec3) -> bool {
        cell.hull_side().is_some_and(|side| match self.side_of(cell, side, point) {
            0.0 => in_sphere(self.positions(self.topology.cell(cell.twins[side] / 4)), point),
            height => height > 0.0,
        })
    }

    /// Walks to a cell that holds `point`, or to a ghost cell whose hull facet faces it. In a
    /// Delaunay mesh, crossing any facet that has the point beyond it never leads in a circle.
    pub fn locate(&self, point: DVec3) -> u32 {
        let start = self.topology.cell(self.recent);
        let mut at = start.hull_side().map_or(self.recent, |side| start.twins[side] / 4);
        let mut entrance = NONE;
        loop {
            let cell = self.topology.cell(at);
            let is_exit = |&side: &usize| {
                4 * at + side as u32 != entrance && self.side_of(cell, side, point) < 0.0
            };
            let exit = if cell.is_finite() { (0..4).find(is_exit) } else { None };
            let Some(side) = exit else { return at };
            entrance = cell.twins[side];
            at = entrance / 4;
        }
    }

    /// Whether no finite cell of `star` is flat or inside out.
    pub fn is_upright(&self, star: &Star) -> bool {
        let mut cells = star.cells.iter().map(|&cell| self.topology.cell(cell));
        cells.all(|cell| !cell.is_finite() || orient(self.positions(cell)) > 0.0)
    }

    /// Whether every facet of an [upright](Self::is_upright) star passes the empty-sphere test.
    /// If only its centre has moved, the whole mesh is then still Delaunay.
    pub fn is_locally_delaunay(&self, star: &Star) -> bool {
        star.cells.iter().all(|&cell| {
            self.topology.cell(cell).twins.into_iter().all(|twin| {
                let apex = self.topology.apex(twin);
                let is_repeat = twin / 4 < cell && star.members.contains(twin / 4);
                is_repeat || apex == GHOST || !self.conflicts(cell, self.point(apex))
            })
        })
    }
}
