//! One update of a mesh: scan, classify, pad, and repair or rebuild.

use super::classifier::Classifier;
use super::clusters::Clusters;
use super::moved::Moved;
use super::repair::{NeedsRebuild, Repair, Untangling, rebuild_work, repair_work};
use super::report::UpdateReport;
use super::scan::{Findings, Scanner, Tests};
use super::strategy::{Method, Retriangulation, Strategy};
use super::sub_graph::{Role, SubGraph};
use super::tolerance::Tolerances;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;

/// A repair is abandoned for a rebuild once it has cost this many rebuilds.
pub(super) const OVERRUN: usize = 2;
/// The same limit for [`Strategy::FLIPS`]. It never chooses to rebuild, but needs a limit because
/// flips alone can take quadratic time.
const FLIPS_OVERRUN: usize = 32;

/// All that is needed, beside the mesh itself, to keep it up to date.
#[derive(Debug)]
pub(crate) struct Upkeep {
    pub classifier: Classifier,
    /// Vertices whose rings may have changed since the owner last cleared this.
    pub changed: BitMarks,
    /// Vertices to classify in the next update, whatever the classifier says.
    pub suspects: Vec<u32>,
    /// Whether large scans are shared among the threads of the current rayon pool. The result is
    /// the same to the bit either way.
    pub is_parallel: bool,
    pub(super) strategy: Strategy,
    pub(super) scanner: Scanner,
    pub(super) findings: Findings,
    pub(super) tolerances: Tolerances,
    pub(super) clusters: Clusters,
    /// Whether to look for rigid clusters. Off in a world, as a snapshot does not keep them.
    uses_clusters: bool,
    pub(super) sub_graph: SubGraph,
    pub(super) repair: Repair,
    /// The last vertex inserted: the next is often beside it.
    pub(super) recent: u32,
    moved: Moved,
}

impl Upkeep {
    /// Starts from `mesh` as it is, with every vertex marked as changed.
    pub fn new(mesh: &Mesh, strategy: Strategy) -> Self {
        Self::with_classifier(mesh, strategy, Classifier::new(strategy, false))
    }

    /// Likewise for a solver's particles. The solver does the work of point distance, unless its
    /// settings ask for the thesis's way.
    pub fn for_solver(mesh: &Mesh, strategy: Strategy) -> Self {
        let is_in_solver = strategy.method == Method::PointDistance
            && strategy.retriangulation == Retriangulation::Warm
            && strategy.padding == 1;
        Self::with_classifier(mesh, strategy, Classifier::new(strategy, is_in_solver))
    }

    fn with_classifier(mesh: &Mesh, strategy: Strategy, classifier: Classifier) -> Self {
        let mut upkeep = Self {
            classifier,
            changed: BitMarks::default(),
            suspects: Vec::new(),
            is_parallel: false,
            strategy,
            scanner: Scanner::new(),
            findings: Findings::default(),
            tolerances: Tolerances::default(),
            clusters: Clusters::default(),
            uses_clusters: false,
            sub_graph: SubGraph::default(),
            repair: Repair::default(),
            recent: GHOST,
            moved: Moved::default(),
        };
        upkeep.record_rebuild(mesh);
        upkeep
    }

    /// Lets point distance skip rigid clusters. Results then depend on state that no snapshot
    /// keeps.
    pub(super) fn with_clusters(self) -> Self {
        Self { uses_clusters: self.strategy.method == Method::PointDistance, ..self }
    }

    /// The classifier's sensitivity, if a solver is to do its work.
    pub fn solver_x(&self) -> Option<f32> {
        self.classifier.is_in_solver.then_some(self.strategy.x as f32)
    }

    /// Whether [`update_runs`](Self::update_runs) leaves no illegal edge, and so needs no suspects.
    pub fn scans_exactly(&self) -> bool {
        self.classifier.plan().tests == Tests::All
    }

    /// The patches that the last update mended, by flips or from scratch.
    pub fn patches(&self) -> usize {
        self.repair.patches + self.repair.merges
    }

    pub fn role(&self, mesh: &Mesh, vertex: u32) -> Option<Role> {
        if self.strategy.is_classifier() {
            self.sub_graph.role(mesh, vertex)
        } else {
            self.repair.changed.contains(vertex).then_some(Role::Classified)
        }
    }

    /// Repairs `mesh` after its points have moved.
    pub fn update(&mut self, mesh: &mut Mesh) -> UpdateReport {
        self.update_runs(mesh, &[])
    }

    /// Like [`update`](Self::update), but `moved` says for each [`RUN`](super::RUN) of vertices
    /// whether any may have moved. Runs with a suspect count as moved.
    ///
    /// The points of the other runs must be exactly as the last update or edit left them. To let a
    /// calm run drift unchecked, do not copy its positions into the mesh until it is flagged again.
    pub fn update_runs(&mut self, mesh: &mut Mesh, moved: &[bool]) -> UpdateReport {
        // The first update scans everything: the mesh given to `new` may have faults anywhere.
        // Two of the classifiers look at every vertex in any case.
        let is_whole = self.classifier.updates == 0
            || matches!(self.strategy.method, Method::Random | Method::Circumcentre);
        self.moved.set(if is_whole { &[] } else { moved }, &self.suspects);
        let overrun = if self.strategy.method == Method::Flips { FLIPS_OVERRUN } else { OVERRUN };
        self.start_update(overrun * rebuild_work(mesh));
        let outcome = self.repair_locally(mesh);
        self.end_update(mesh, outcome)
    }

    pub(super) fn start_update(&mut self, budget: usize) {
        self.classifier.updates = self.classifier.updates.wrapping_add(1);
        self.repair.start(budget);
        self.findings.clear();
        self.sub_graph.clear();
    }

    /// Records the repair, or rebuilds the mesh if that was its `outcome`.
    pub(super) fn end_update(
        &mut self,
        mesh: &mut Mesh,
        outcome: Result<(), NeedsRebuild>,
    ) -> UpdateReport {
        self.suspects.clear();
        if self.classifier.is_in_solver {
            self.sub_graph.pad_with(mesh, self.repair.changed.members());
        }
        let mut report = UpdateReport {
            alarms: self.findings.alarms,
            classified: self.sub_graph.classified_count(),
            padded: self.sub_graph.inner().len() - self.sub_graph.classified_count(),
            inverted: self.findings.inverted.len(),
            flips: self.repair.flips,
            relocated: self.repair.relocated,
            merges: self.repair.merges,
            triangulated: self.repair.triangulated,
            changed: self.repair.changed.len(),
            rebuilt: false,
        };
        if outcome.is_ok() {
            self.record_repair(mesh);
            if self.strategy.method == Method::Tolerance {
                self.tolerances.compute_if_due(mesh);
            } else if self.uses_clusters {
                self.clusters.search_if_due(mesh, self.strategy.x, report.alarms);
            }
        } else {
            // Collinear points have no triangles to repair, only a list to sort.
            let had_triangles = !mesh.topology.is_empty();
            self.rebuild_after_failure(mesh);
            report.changed = mesh.points.len();
            report.rebuilt = had_triangles || !mesh.topology.is_empty();
        }
        report
    }

    /// Finds and repairs the faults, unless a rebuild is due or would be cheaper.
    fn repair_locally(&mut self, mesh: &mut Mesh) -> Result<(), NeedsRebuild> {
        let Strategy { method, retriangulation, .. } = self.strategy;
        let may_switch = method != Method::Flips;
        if method == Method::Rebuild
            || mesh.topology.is_empty()
            || self.classifier.is_at_key_frame()
            || (may_switch && looks_beyond_repair(mesh))
        {
            return Err(NeedsRebuild);
        }
        let was_full_scan = self.find_faults(mesh);
        if may_switch && repair_work(&self.findings) > rebuild_work(mesh) {
            return Err(NeedsRebuild);
        }
        if !self.strategy.is_classifier() {
            return self.repair.run(mesh, &self.findings, Untangling::InPlace);
        }

        self.classify(mesh);
        // In a listed scan every edge that has changed is tested, so padding would add nothing.
        if (was_full_scan && !self.classifier.is_in_solver)
            || retriangulation == Retriangulation::Cold
        {
            self.sub_graph.pad(mesh, self.strategy.padding);
        }
        let (inner, tests) = (self.sub_graph.inner(), self.classifier.plan().tests);
        if was_full_scan && tests != Tests::All && inner.len() > 0 {
            self.scanner.test_stars(mesh, inner, &mut self.findings);
        }
        let untangling = match retriangulation {
            Retriangulation::Warm => Untangling::InPlace,
            Retriangulation::Cold => Untangling::Merge(inner),
        };
        self.repair.run(mesh, &self.findings, untangling)?;
        if matches!(method, Method::Unrefined | Method::InflationAware) {
            // As in the thesis, all of the sub-graph counts as freshly triangulated.
            let spokes = inner.members().iter().flat_map(|&vertex| mesh.topology.star(vertex));
            self.classifier.lengths.remember(mesh, spokes.map(|edge| edge / 3));
        }
        Ok(())
    }

    /// Fills `findings`. Returns whether the whole mesh was scanned, and not just what the clusters,
    /// the tolerance filter or the moved runs picked out.
    fn find_faults(&mut self, mesh: &Mesh) -> bool {
        let Self { scanner, classifier, findings, .. } = self;
        if let Some(watched) = self.clusters.watched(scanner.level, mesh) {
            scanner.scan_listed(mesh, watched, findings);
            return false;
        }
        scanner.is_parallel = self.is_parallel;
        let has_filter = self.strategy.method == Method::Tolerance;
        let is_filtered = has_filter && self.tolerances.filter(scanner.level, mesh, findings);
        if !is_filtered {
            if let Some(moved) = self.moved.triangles(mesh) {
                scanner.scan_listed(mesh, moved, findings);
                return false;
            }
            scanner.scan(mesh, classifier.plan(), &mut classifier.lengths, findings);
        }
        if has_filter {
            findings.normalise(mesh);
        }
        !is_filtered
    }

    /// Fills the classified set.
    fn classify(&mut self, mesh: &Mesh) {
        let Self { findings, sub_graph, .. } = self;
        let topology = &mesh.topology;
        findings.alarms += self.classifier.classify(mesh, sub_graph);
        for &edge in findings.illegal.iter().chain(&findings.drifted) {
            sub_graph.classify(topology.origin(edge));
            sub_graph.classify(topology.target(edge));
        }
        let corners = findings.inverted.iter().flat_map(|&at| topology.triangles()[at as usize]);
        corners.for_each(|corner| sub_graph.classify(corner));
        self.suspects.iter().for_each(|&vertex| sub_graph.classify(vertex));
    }

    /// Updates the changed set, rest lengths and caches for the triangles that the last repair
    /// touched.
    pub(super) fn record_repair(&mut self, mesh: &Mesh) {
        let Repair { changed, touched, .. } = &self.repair;
        self.changed.extend(mesh.points.len(), changed.members().iter().copied());
        self.classifier.lengths.remember(mesh, touched.iter().copied());
        self.tolerances.refresh(mesh, touched);
        self.clusters.touch(mesh, touched);
    }

    pub(super) fn rebuild_after_failure(&mut self, mesh: &mut Mesh) {
        let mut vertices = mesh.present_vertices();
        vertices.extend(self.repair.missing());
        self.rebuild(mesh, vertices);
    }

    pub(super) fn rebuild(&mut self, mesh: &mut Mesh, mut vertices: Vec<u32>) {
        mesh.build(&mut vertices);
        self.record_rebuild(mesh);
    }

    /// BitMarks every vertex as changed, and resets all rest lengths and caches.
    pub(super) fn record_rebuild(&mut self, mesh: &Mesh) {
        self.classifier.lengths.remember(mesh, 0..mesh.topology.triangles().len() as u32);
        self.tolerances.forget();
        self.clusters.forget();
        self.changed.fill(mesh.points.len());
    }
}

/// Whether about a fifth of a sample of triangles are inverted, which saves scanning a mesh that
/// must be rebuilt anyway. The sampling stops after six if none of those is.
fn looks_beyond_repair(mesh: &Mesh) -> bool {
    const SAMPLES: u32 = 48;
    let (triangles, mut inverted) = (mesh.topology.triangles(), 0);
    triangles.len() > 4 * SAMPLES as usize
        && (1..=SAMPLES).all(|count| {
            let place = (u64::from(count.wrapping_mul(0x9E37_79B9)) * triangles.len() as u64) >> 32;
            let corners = triangles[place as usize];
            inverted += u32::from(!corners.contains(&GHOST) && mesh.is_inverted(corners));
            count < 6 + 5 * inverted
        })
}
