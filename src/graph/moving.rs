//! One update: classify, refine, pad, retriangulate, merge.

use super::classifier::Classifier;
use super::repair::{NeedsRebuild, Repair};
use super::sets::{Role, Sets};
use super::shape_scan;
use super::strategy::Strategy;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::{Triangulation, TriangulationError, VertexId, admit};
use glam::DVec2;

/// With more than one inverted triangle to this many points, patches would cover the mesh.
const POINTS_PER_INVERSION: usize = 3;

/// What one [`MovingTriangulation::update`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpdateReport {
    /// Points that the classifier suspected.
    pub alarms: usize,
    /// Points classified: the alarms left after refinement, and corners of inverted triangles.
    pub classified: usize,
    /// Points in the padding around them.
    pub padded: usize,
    /// Triangles that the motion turned inside out or flat.
    pub inverted: usize,
    /// Points triangulated from scratch in patches, counting each attempt.
    pub triangulated: usize,
    /// Whether the whole mesh was rebuilt.
    pub rebuilt: bool,
}

/// A triangulation that follows moving points.
///
/// After any motion it is a valid triangulation of the new positions. It is nearly Delaunay: an
/// edge may stay a little past its flip until the [`Strategy`]'s classifier notices.
///
/// ```
/// use vorofluid::graph::{MovingTriangulation, Strategy};
///
/// let mut points = vec![[0.0, 0.0], [2.0, -1.0], [4.0, 0.0], [2.0, 1.0]];
/// let mut graph = MovingTriangulation::new(points.clone(), Strategy::default())?;
/// points[3][1] = 9.0;
/// graph.update(&points)?;
/// assert_eq!(graph.changed().count(), 4);
/// assert!(graph.triangulation().validate_delaunay().is_ok());
/// # Ok::<(), vorofluid::delaunay::TriangulationError>(())
/// ```
#[derive(Debug)]
pub struct MovingTriangulation {
    triangulation: Triangulation,
    strategy: Strategy,
    classifier: Box<dyn Classifier>,
    alarms: Marks,
    inverted: Vec<u32>,
    sets: Sets,
    repair: Repair,
}

impl MovingTriangulation {
    /// Triangulates `points` exactly.
    pub fn new(
        points: impl IntoIterator<Item = impl Into<DVec2>>,
        strategy: Strategy,
    ) -> Result<Self, TriangulationError> {
        let mut moving = Self {
            triangulation: Triangulation::from_points(points)?,
            strategy,
            classifier: strategy.classifier(),
            alarms: Marks::default(),
            inverted: Vec::new(),
            sets: Sets::default(),
            repair: Repair::default(),
        };
        moving.start_afresh();
        Ok(moving)
    }

    /// The mesh as of the last update.
    pub fn triangulation(&self) -> &Triangulation {
        &self.triangulation
    }

    /// The settings it was made with.
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// Moves every vertex to `positions[vertex.index()]` and repairs the mesh.
    pub fn update<P: Copy + Into<DVec2>>(
        &mut self,
        positions: &[P],
    ) -> Result<UpdateReport, TriangulationError> {
        let points = &mut self.triangulation.mesh.points;
        if positions.len() != points.len() {
            return Err(TriangulationError::WrongCount {
                expected: points.len(),
                given: positions.len(),
            });
        }
        positions.iter().try_for_each(|&position| admit(position).map(drop))?;
        for (point, &position) in points.iter_mut().zip(positions) {
            *point = admit(position)?;
        }
        Ok(self.follow_points())
    }

    /// The vertices whose neighbours may have changed in the last update. No other vertex's have.
    pub fn changed(&self) -> impl Iterator<Item = VertexId> + '_ {
        self.changed_indices().iter().map(|&index| self.triangulation.id(index))
    }

    /// The part `vertex` played in the last update, if any.
    pub fn role(&self, vertex: VertexId) -> Option<Role> {
        self.triangulation.position(vertex).ok()?;
        self.sets.role(self.mesh(), vertex.index() as u32)
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        &self.triangulation.mesh
    }

    pub(crate) fn changed_indices(&self) -> &[u32] {
        self.repair.changed.members()
    }

    /// [`update`](Self::update) for positions already known to be in the predicates' range.
    pub(crate) fn update_admitted(
        &mut self,
        positions: impl Iterator<Item = DVec2>,
    ) -> UpdateReport {
        for (point, position) in self.triangulation.mesh.points.iter_mut().zip(positions) {
            *point = position;
        }
        self.follow_points()
    }

    /// Renumbers the vertices so that `order[new]` is the old index. All count as changed.
    pub(crate) fn reorder(&mut self, order: &[u32]) {
        self.triangulation.mesh.reorder(order);
        // The classifier is about to forget how far each edge has drifted, so settle them all.
        let mesh = &mut self.triangulation.mesh;
        for edge in 0..3 * mesh.topology.triangles().len() as u32 {
            if edge < mesh.topology.twin(edge) {
                mesh.legalize(edge, |_| {});
            }
        }
        self.sets.clear();
        self.start_afresh();
    }

    fn follow_points(&mut self) -> UpdateReport {
        let mut report = UpdateReport::default();
        self.repair.clear();
        self.sets.clear();
        if self.repair_locally(&mut report).is_err() {
            self.triangulation.mesh.build_all();
            self.start_afresh();
            report.rebuilt = true;
        }
        report.triangulated = self.repair.triangulated;
        report
    }

    fn repair_locally(&mut self, report: &mut UpdateReport) -> Result<(), NeedsRebuild> {
        let Self { triangulation, strategy, classifier, alarms, inverted, sets, repair } = self;
        let mesh = &mut triangulation.mesh;
        alarms.clear();
        shape_scan::scan(mesh, inverted, alarms);
        report.inverted = inverted.len();
        if mesh.topology.is_empty()
            || inverted.len() > 16 + mesh.points.len() / POINTS_PER_INVERSION
        {
            return Err(NeedsRebuild);
        }
        classifier.classify(mesh, alarms);
        report.alarms = alarms.len();
        for &vertex in alarms.members() {
            if strategy.refine && mesh.star_is_legal(vertex) {
                classifier.remember_star(mesh, vertex);
            } else {
                sets.classify(vertex);
            }
        }
        for &triangle in inverted.iter() {
            mesh.topology.triangles()[triangle as usize]
                .into_iter()
                .for_each(|corner| sets.classify(corner));
        }
        sets.pad(mesh, strategy.padding);
        report.classified = sets.classified_count();
        report.padded = sets.inner().len() - report.classified;

        repair.run(mesh, sets, inverted, strategy.retriangulation)?;
        let outside_sets =
            repair.changed.members().iter().filter(|&&vertex| !sets.inner().contains(vertex));
        for &vertex in sets.inner().members().iter().chain(outside_sets) {
            classifier.remember_star(mesh, vertex);
        }
        Ok(())
    }

    /// Takes the mesh as exactly Delaunay, with every ring new.
    fn start_afresh(&mut self) {
        let mesh = &mut self.triangulation.mesh;
        mesh.topology.sort_triangles();
        self.classifier.remember_all(mesh);
        self.repair.changed.clear();
        for vertex in 0..mesh.points.len() as u32 {
            self.repair.changed.insert(vertex);
        }
    }
}
