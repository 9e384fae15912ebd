//! De Castro's filter: a ball round each vertex, within which it can move without harm.
//!
//! The mesh holds each vertex at a *fixed* position, and is exactly Delaunay for those. A vertex's
//! *tolerance* is at most half the width of any [annulus](super::annulus) that it is part of. While
//! every *moving* position is within its tolerance of the fixed one, the cells are right for both.

use super::annulus::Flip;
use super::editor::Editor;
use super::error::Result;
use super::relocation::MoveReport;
use super::topology::{CellSet, Topology};
use glam::DVec3;

#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// 0 for a vertex that shares its position, as any move parts it from the others.
    pub tolerances: Vec<f64>,
    /// Vertices that may be outside their tolerances.
    queue: Vec<u32>,
    /// The flips last measured, and the tolerance of each.
    flips: Vec<Flip>,
    half_widths: Vec<f64>,
    done: CellSet,
}

impl Filter {
    /// Works out every tolerance, for vertices fixed at `points`.
    pub fn new(editor: &Editor, points: &[DVec3]) -> Self {
        let topology = &editor.mesh.topology;
        let widest = |vertex| editor.duplicates.equal_of(vertex).map_or(f64::INFINITY, |_| 0.0);
        let tolerances = (0..points.len() as u32).map(widest).collect();
        let mut filter = Self { tolerances, ..Self::default() };
        for cell in (0..topology.cells.len() as u32).filter(|&at| !topology.cell(at).is_free()) {
            let narrow = |flip: Flip| filter.narrow(flip, flip.tolerance(points), points, points);
            Flip::for_each_of(topology, cell, |neighbour| neighbour < cell, narrow);
        }
        filter
    }

    /// Catches up with a change in the moving position of `vertex`.
    #[inline]
    pub fn follow(
        &mut self,
        editor: &mut Editor,
        moving: &[DVec3],
        vertex: u32,
    ) -> Result<MoveReport> {
        if self.holds(vertex, &editor.mesh.points, moving) {
            return Ok(MoveReport::default());
        }
        self.queue.push(vertex);
        self.drain(editor, moving)
    }

    pub fn insert(&mut self, editor: &mut Editor, moving: &[DVec3], vertex: u32) -> Result<()> {
        self.tolerances.resize(moving.len(), 0.0);
        self.link(editor, moving, vertex)?;
        self.drain(editor, moving).map(drop)
    }

    pub fn remove(&mut self, editor: &mut Editor, moving: &[DVec3], vertex: u32) -> Result<()> {
        editor.remove(vertex)?;
        self.cover_new_cells(editor, moving);
        self.drain(editor, moving).map(drop)
    }

    #[inline(always)]
    fn holds(&self, vertex: u32, fixed: &[DVec3], moving: &[DVec3]) -> bool {
        let at = vertex as usize;
        fixed[at].distance_squared(moving[at]) <= self.tolerances[at] * self.tolerances[at]
    }

    /// The paper's loop: fixes each queued vertex where it now is and measures its annuli again,
    /// which may squeeze others out of their tolerances. None fails twice, so it ends.
    fn drain(&mut self, editor: &mut Editor, moving: &[DVec3]) -> Result<MoveReport> {
        let mut report = MoveReport::default();
        while let Some(vertex) = self.queue.pop() {
            if self.holds(vertex, &editor.mesh.points, moving) {
                continue;
            }
            report.failures += 1;
            if !self.shift(editor, moving, vertex) {
                report.reinsertions += 1;
                editor.remove(vertex)?;
                self.link(editor, moving, vertex)?;
            }
            report.annuli += self.flips.len();
        }
        Ok(report)
    }

    /// Fixes `vertex` at its moving position, if that changes no cell. Says whether it did.
    fn shift(&mut self, editor: &mut Editor, moving: &[DVec3], vertex: u32) -> bool {
        if !editor.shift(vertex, moving[vertex as usize]) {
            return false;
        }
        let Editor { mesh, star, .. } = editor;
        self.measure(&mesh.topology, &star.cells, &mesh.points);
        // The widths stand in for the exact test, but for ties and on the hull.
        let mut measured = self.flips.iter().zip(&self.half_widths);
        let is_delaunay = measured.all(|(flip, &half_width)| half_width > 0.0 && flip.is_finite())
            || mesh.is_locally_delaunay(star);
        if is_delaunay {
            self.tolerances[vertex as usize] = f64::INFINITY;
            self.narrow_to_measured(&mesh.points, moving);
        }
        is_delaunay
    }

    fn link(&mut self, editor: &mut Editor, moving: &[DVec3], vertex: u32) -> Result<()> {
        self.tolerances[vertex as usize] = f64::INFINITY;
        if let Some(equal) = editor.insert(vertex, moving[vertex as usize])? {
            self.tolerances[vertex as usize] = 0.0;
            self.tolerances[equal as usize] = 0.0;
            self.queue.push(equal);
        }
        self.cover_new_cells(editor, moving);
        Ok(())
    }

    fn cover_new_cells(&mut self, editor: &mut Editor, moving: &[DVec3]) {
        let Editor { mesh, created, .. } = editor;
        self.measure(&mesh.topology, created, &mesh.points);
        self.narrow_to_measured(&mesh.points, moving);
        created.clear();
    }

    /// Lists every flip that would destroy one of `cells`, once, and measures it.
    fn measure(&mut self, topology: &Topology, cells: &[u32], fixed: &[DVec3]) {
        self.flips.clear();
        self.done.reset(topology);
        for &cell in cells {
            if !topology.cell(cell).is_free() && self.done.insert(cell) {
                let is_done = |neighbour| self.done.contains(neighbour);
                Flip::for_each_of(topology, cell, is_done, |flip| self.flips.push(flip));
            }
        }
        self.half_widths.clear();
        self.half_widths.extend(self.flips.iter().map(|flip| flip.tolerance(fixed)));
    }

    fn narrow_to_measured(&mut self, fixed: &[DVec3], moving: &[DVec3]) {
        for at in 0..self.flips.len() {
            self.narrow(self.flips[at], self.half_widths[at], fixed, moving);
        }
    }

    #[inline(always)]
    fn narrow(&mut self, flip: Flip, half_width: f64, fixed: &[DVec3], moving: &[DVec3]) {
        for vertex in flip.vertices() {
            // The ghost has no tolerance.
            let Some(tolerance) = self.tolerances.get_mut(vertex as usize) else { continue };
            if half_width < *tolerance {
                *tolerance = half_width;
                if !self.holds(vertex, fixed, moving) {
                    self.queue.push(vertex);
                }
            }
        }
    }
}
