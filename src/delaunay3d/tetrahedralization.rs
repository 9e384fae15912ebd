//! The public face of the mesh: checked input, ids that outlive edits, and edits that fail cleanly.

use super::editor::Editor;
use super::error::{MAX_CELLS, MAX_VERTICES, Result, TetrahedralizationError};
use super::filter::Filter;
use super::predicates;
use super::relocation::{MoveReport, Relocation};
use glam::DVec3;

/// Names one vertex of a [`Tetrahedralization`] until it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId {
    index: u32,
    generation: u32,
}

impl VertexId {
    /// The vertex's place in the list it was built from, for indexing your own arrays. An
    /// inserted vertex takes the index of a removed one, or else the next unused.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A Delaunay tetrahedralization, decided by exact predicates.
///
/// The tetrahedra fill the convex hull, and none is flat, so the points must always span a volume.
/// Of equal points, one is used. Ties between cospherical points are broken by position, so the
/// same points give the same tetrahedra whatever edits led to them. Coordinates smaller than 10⁻⁴⁵
/// are stored as zero.
///
/// ```
/// use vorofluid::delaunay3d::Tetrahedralization;
///
/// let corners = [[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [0.0, 9.0, 0.0], [0.0, 0.0, 9.0]];
/// let mut mesh = Tetrahedralization::from_points(corners)?;
/// let inner = mesh.insert([2.0, 2.0, 2.0])?;
/// assert_eq!(mesh.tetrahedra().count(), 4);
/// assert_eq!(mesh.move_to(inner, [2.1, 2.0, 2.0])?.failures, 0); // within its tolerance
/// mesh.remove(inner)?;
/// assert_eq!(mesh.tetrahedra().count(), 1);
/// # Ok::<(), vorofluid::delaunay3d::TetrahedralizationError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tetrahedralization {
    /// Where the vertices are. Under the filter, the editor's positions lag behind these.
    points: Vec<DVec3>,
    /// Even while the vertex lives, odd once it is removed.
    generations: Vec<u32>,
    free_indices: Vec<u32>,
    editor: Editor,
    relocation: Relocation,
    /// Made at the first filtered move, so that points that stay still do not pay for it.
    filter: Option<Filter>,
}

impl Tetrahedralization {
    /// The most vertices it can hold.
    pub const MAX_VERTICES: usize = MAX_VERTICES;

    /// Meshes `points`, which keep their indices. Of equal points, the first is used.
    pub fn from_points(points: impl IntoIterator<Item = impl Into<DVec3>>) -> Result<Self> {
        let points = points.into_iter().take(MAX_VERTICES + 1).map(admit);
        let points = points.collect::<Result<Vec<_>>>()?;
        if points.len() > MAX_VERTICES {
            return Err(TetrahedralizationError::TooManyPoints);
        }
        Ok(Self {
            editor: Editor::new(&points, 0..points.len() as u32, MAX_CELLS)?,
            generations: vec![0; points.len()],
            free_indices: Vec::new(),
            points,
            relocation: Relocation::default(),
            filter: None,
        })
    }

    /// Adds a vertex.
    pub fn insert(&mut self, point: impl Into<DVec3>) -> Result<VertexId> {
        let point = admit(point)?;
        let index = match self.free_indices.pop() {
            Some(index) => index,
            None if self.points.len() < MAX_VERTICES => {
                self.points.push(point);
                self.generations.push(u32::MAX);
                self.points.len() as u32 - 1
            }
            None => return Err(TetrahedralizationError::TooManyPoints),
        };
        self.points[index as usize] = point;
        self.next_generation(index);
        let outcome = match &mut self.filter {
            Some(filter) => filter.insert(&mut self.editor, &self.points, index),
            None => self.editor.insert(index, point).map(drop),
        };
        self.finish(outcome, |mesh| {
            mesh.next_generation(index);
            mesh.free_indices.push(index);
        })?;
        Ok(self.id(index))
    }

    /// Removes a vertex, and returns where it was.
    pub fn remove(&mut self, vertex: VertexId) -> Result<DVec3> {
        let point = self.position(vertex)?;
        self.next_generation(vertex.index);
        let outcome = match &mut self.filter {
            Some(filter) => filter.remove(&mut self.editor, &self.points, vertex.index),
            None => self.editor.remove(vertex.index),
        };
        self.finish(outcome, |mesh| mesh.generations[vertex.index()] = vertex.generation)?;
        self.free_indices.push(vertex.index);
        Ok(point)
    }

    /// Moves a vertex, however far. The mesh is exactly Delaunay after every move.
    pub fn move_to(&mut self, vertex: VertexId, point: impl Into<DVec3>) -> Result<MoveReport> {
        let (from, to) = (self.position(vertex)?, admit(point)?);
        if self.relocation == Relocation::Filtered && self.filter.is_none() {
            self.filter = Some(Filter::new(&self.editor, &self.points));
        }
        self.points[vertex.index()] = to;
        let outcome = match &mut self.filter {
            Some(filter) => filter.follow(&mut self.editor, &self.points, vertex.index),
            None => self.relocate(vertex.index, to),
        };
        // A move that ends in a rebuild has inserted every vertex again.
        let rebuild = MoveReport { reinsertions: self.vertex_count(), ..MoveReport::default() };
        let report = *outcome.as_ref().unwrap_or(&rebuild);
        self.finish(outcome.map(drop), |mesh| mesh.points[vertex.index()] = from)?;
        Ok(report)
    }

    /// Chooses how later moves are made.
    pub fn set_relocation(&mut self, relocation: Relocation) {
        self.relocation = relocation;
        if relocation != Relocation::Filtered && self.filter.take().is_some() {
            self.editor.mesh.points.clone_from(&self.points);
        }
    }

    /// Where a vertex is.
    pub fn position(&self, vertex: VertexId) -> Result<DVec3> {
        if self.generations.get(vertex.index()) == Some(&vertex.generation) {
            Ok(self.points[vertex.index()])
        } else {
            Err(TetrahedralizationError::StaleVertex)
        }
    }

    /// The vertex with this [index](VertexId::index), if there is one.
    pub fn vertex(&self, index: usize) -> Option<VertexId> {
        self.generations.get(index)?.is_multiple_of(2).then(|| self.id(index as u32))
    }

    /// Every vertex, by rising index.
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + '_ {
        (0..self.points.len()).filter_map(|index| self.vertex(index))
    }

    /// Every tetrahedron `[a, b, c, d]`, with det(b − a, c − a, d − a) > 0.
    pub fn tetrahedra(&self) -> impl Iterator<Item = [VertexId; 4]> + '_ {
        let finite = self.editor.mesh.topology.cells.iter().filter(|cell| cell.is_finite());
        finite.map(|cell| cell.corners.map(|corner| self.id(corner)))
    }

    /// Each vertex with its tolerance, measured afresh. If every vertex moves by no more than its
    /// own, the tetrahedra stay the same. It is 0 for equal points and wherever there is a tie.
    pub fn tolerances(&self) -> impl Iterator<Item = (VertexId, f64)> + '_ {
        let tolerances = Filter::new(&self.editor, &self.points).tolerances;
        self.vertices().map(move |vertex| (vertex, tolerances[vertex.index()]))
    }

    fn id(&self, index: u32) -> VertexId {
        VertexId { index, generation: self.generations[index as usize] }
    }

    fn vertex_count(&self) -> usize {
        self.points.len() - self.free_indices.len()
    }

    fn next_generation(&mut self, index: u32) {
        self.generations[index as usize] = self.generations[index as usize].wrapping_add(1);
    }

    fn relocate(&mut self, vertex: u32, point: DVec3) -> Result<MoveReport> {
        let editor = &mut self.editor;
        let keeps_cells = self.relocation == Relocation::Checked
            && editor.shift(vertex, point)
            && editor.mesh.is_locally_delaunay(&editor.star);
        if !keeps_cells {
            editor.remove(vertex)?;
            editor.insert(vertex, point)?;
        }
        Ok(MoveReport { reinsertions: usize::from(!keeps_cells), ..MoveReport::default() })
    }

    /// Ends an edit. One that failed may have done so only on the way, as when one of just four
    /// points is taken out to be moved. So a rebuild decides, and if that fails too it is undone.
    #[inline]
    fn finish(&mut self, outcome: Result<()>, undo: impl FnOnce(&mut Self)) -> Result<()> {
        self.editor.created.clear();
        outcome.or_else(|_| self.rebuild(MAX_CELLS)).or_else(|error| {
            undo(self);
            self.rebuild(usize::MAX).and(Err(error))
        })
    }

    #[cold]
    fn rebuild(&mut self, cell_limit: usize) -> Result<()> {
        let vertices = self.vertices().map(|vertex| vertex.index);
        self.editor = Editor::new(&self.points, vertices, cell_limit)?;
        self.editor.mesh.cell_limit = MAX_CELLS;
        self.filter = None;
        Ok(())
    }
}

fn admit(point: impl Into<DVec3>) -> Result<DVec3> {
    let point = point.into();
    predicates::admit(point).ok_or(TetrahedralizationError::BadPoint(point))
}
