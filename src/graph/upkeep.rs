//! One update of a mesh: classify, refine, pad, retriangulate, merge.

use super::classifier::Classifier;
use super::point_distance::PointDistance;
use super::repair::{NeedsRebuild, Repair};
use super::sets::{Role, Sets};
use super::shape_scan;
use super::strategy::{Method, Strategy};
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::patch::Patch;
use crate::delaunay::topology::GHOST;

/// With more than one inverted triangle to this many points, patches would cover the mesh.
const POINTS_PER_INVERSION: usize = 3;
/// Rebuilding costs about as much as inserting or removing one point in this many.
const POINTS_PER_EDIT: usize = 4;

/// What one [`update`](super::MovingTriangulation::update) did.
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
    /// Points whose neighbours may have changed.
    pub changed: usize,
    /// Whether the whole mesh was rebuilt.
    pub rebuilt: bool,
}

/// All that is needed, beside the mesh itself, to keep it up to date.
#[derive(Debug)]
pub(crate) struct Upkeep {
    strategy: Strategy,
    pub classifier: Box<dyn Classifier>,
    /// Vertices whose rings may have changed since the owner last cleared this.
    pub changed: Marks,
    /// Vertices to raise alarms at in the next update, whatever the classifier says.
    pub suspects: Vec<u32>,
    alarms: Marks,
    inverted: Vec<u32>,
    sets: Sets,
    repair: Repair,
    patch: Patch,
    ring: Vec<u32>,
    recent: u32,
}

impl Upkeep {
    /// Takes `mesh` as it is, with every ring new.
    pub fn new(mesh: &Mesh, strategy: Strategy) -> Self {
        let mut upkeep = Self {
            strategy,
            classifier: Box::new(PointDistance::new(strategy.x().unwrap_or(1.0))),
            changed: Marks::default(),
            suspects: Vec::new(),
            alarms: Marks::default(),
            inverted: Vec::new(),
            sets: Sets::default(),
            repair: Repair::default(),
            patch: Patch::default(),
            ring: Vec::new(),
            recent: GHOST,
        };
        upkeep.adopt(mesh);
        upkeep
    }

    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    pub fn role(&self, mesh: &Mesh, vertex: u32) -> Option<Role> {
        self.sets.role(mesh, vertex)
    }

    /// Repairs `mesh` after its points have moved.
    pub fn update(&mut self, mesh: &mut Mesh) -> UpdateReport {
        let mut report = UpdateReport::default();
        self.repair.clear();
        self.sets.clear();
        if self.repair_locally(mesh, &mut report).is_ok() {
            for &vertex in self.repair.changed.members() {
                self.changed.insert(vertex);
            }
            report.changed = self.repair.changed.len();
        } else {
            // Collinear points have no triangles to repair, only a list to sort.
            let had_triangles = !mesh.topology.is_empty();
            self.rebuild(mesh, mesh.present_vertices());
            report.changed = mesh.points.len();
            report.rebuilt = had_triangles || !mesh.topology.is_empty();
        }
        report.triangulated = self.repair.triangulated;
        report
    }

    fn repair_locally(
        &mut self,
        mesh: &mut Mesh,
        report: &mut UpdateReport,
    ) -> Result<(), NeedsRebuild> {
        let Self { strategy, classifier, alarms, inverted, sets, repair, .. } = self;
        alarms.clear();
        self.suspects.drain(..).for_each(|vertex| _ = alarms.insert(vertex));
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
            if strategy.method != Method::Unrefined && mesh.star_is_legal(vertex) {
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

    /// Adds absent vertices at their stored positions.
    pub fn insert(&mut self, mesh: &mut Mesh, vertices: &[u32]) {
        if mesh.topology.is_empty() || vertices.len() * POINTS_PER_EDIT > mesh.points.len() {
            return self.rebuild(mesh, [&mesh.present_vertices(), vertices].concat());
        }
        for &vertex in vertices {
            mesh.insert(vertex, self.recent);
            self.recent = vertex;
            self.touch_star(mesh, vertex);
        }
    }

    /// Makes present vertices absent.
    pub fn remove(&mut self, mesh: &mut Mesh, vertices: &[u32]) {
        if mesh.topology.is_empty() || vertices.len() * POINTS_PER_EDIT > mesh.points.len() {
            self.alarms.clear();
            vertices.iter().for_each(|&vertex| _ = self.alarms.insert(vertex));
            let mut rest = mesh.present_vertices();
            rest.retain(|&vertex| !self.alarms.contains(vertex));
            return self.rebuild(mesh, rest);
        }
        for &vertex in vertices {
            self.changed.insert(vertex);
            let heir = mesh.duplicates.heir(vertex);
            if mesh.remove(vertex, &mut self.patch) || mesh.topology.is_empty() {
                self.adopt(mesh);
            } else if let Some(heir) = heir {
                self.touch_star(mesh, heir);
            } else {
                for &other in self.patch.vertices() {
                    self.changed.insert(other);
                    self.classifier.remember_star(mesh, other);
                }
            }
        }
    }

    /// Keeps the vertices in `order`, in that order. `new_name` is its inverse.
    pub fn reorder(&mut self, mesh: &mut Mesh, order: &[u32], new_name: &[u32]) {
        mesh.reorder(order, new_name);
        mesh.topology.sort_triangles();
        // The classifier is about to forget how far each edge has drifted, so settle them all.
        for edge in 0..3 * mesh.topology.triangles().len() as u32 {
            if edge < mesh.topology.twin(edge) {
                mesh.legalize(edge, |_| {});
            }
        }
        self.sets.clear();
        self.changed.clear();
        self.recent = GHOST;
        self.adopt(mesh);
    }

    fn touch_star(&mut self, mesh: &Mesh, vertex: u32) {
        mesh.ring(vertex, &mut self.ring);
        for &other in self.ring.iter().chain([&vertex]).filter(|&&other| other != GHOST) {
            self.changed.insert(other);
            self.classifier.remember_star(mesh, other);
        }
    }

    fn rebuild(&mut self, mesh: &mut Mesh, mut vertices: Vec<u32>) {
        mesh.build(&mut vertices);
        mesh.topology.sort_triangles();
        self.adopt(mesh);
    }

    fn adopt(&mut self, mesh: &Mesh) {
        self.classifier.remember_all(mesh);
        for vertex in 0..mesh.points.len() as u32 {
            self.changed.insert(vertex);
        }
    }
}
