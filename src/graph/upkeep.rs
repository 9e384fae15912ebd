//! One update of a mesh: survey, classify, pad, and repair or rebuild.

use super::classifier::Classifier;
use super::clusters::Clusters;
use super::repair::{NeedsRebuild, Repair, Way, rebuild_work, repair_work};
use super::report::UpdateReport;
use super::sets::{Role, Sets};
use super::strategy::{Method, Retriangulation, Strategy};
use super::survey::{self, Findings, Survey, Tests};
use super::tolerance::Tolerances;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;

/// The number of consecutive vertices that each flag of [`Upkeep::update_runs`] stands for.
pub(crate) const RUN: usize = survey::RUN;

/// A repair that looked cheaper than a rebuild is given up at this many times its work.
const OVERRUN: usize = 2;
/// Likewise for the strategy that never chooses to rebuild: flips alone can take quadratic time.
const STUBBORN_OVERRUN: usize = 32;

/// All that is needed, beside the mesh itself, to keep it up to date.
#[derive(Debug)]
pub(crate) struct Upkeep {
    pub classifier: Classifier,
    /// Vertices whose rings may have changed since the owner last cleared this.
    pub changed: Marks,
    /// Vertices to classify in the next update, whatever the classifier says.
    pub suspects: Vec<u32>,
    /// Whether large scans are shared among the threads of the current rayon pool. The result is
    /// the same to the bit either way.
    pub is_parallel: bool,
    pub(super) strategy: Strategy,
    pub(super) survey: Survey,
    pub(super) findings: Findings,
    pub(super) tolerances: Tolerances,
    pub(super) clusters: Clusters,
    /// Off unless asked for, as a snapshot does not keep the clusters.
    seeks_clusters: bool,
    pub(super) sets: Sets,
    pub(super) repair: Repair,
    /// The last vertex inserted: the next is often beside it.
    pub(super) recent: u32,
    /// Scratch: the runs to look at.
    runs: Vec<bool>,
}

impl Upkeep {
    /// Takes `mesh` as it is, with every ring new.
    pub fn new(mesh: &Mesh, strategy: Strategy) -> Self {
        let mut upkeep = Self {
            classifier: Classifier::new(strategy),
            changed: Marks::default(),
            suspects: Vec::new(),
            is_parallel: false,
            strategy,
            survey: Survey::new(),
            findings: Findings::default(),
            tolerances: Tolerances::default(),
            clusters: Clusters::default(),
            seeks_clusters: false,
            sets: Sets::default(),
            repair: Repair::default(),
            recent: GHOST,
            runs: Vec::new(),
        };
        upkeep.adopt(mesh);
        upkeep
    }

    /// Lets point distance skip rigid clusters. Resuming is then no longer the same to the bit.
    pub(super) fn with_clusters(self) -> Self {
        Self { seeks_clusters: self.strategy.method == Method::PointDistance, ..self }
    }

    pub fn role(&self, mesh: &Mesh, vertex: u32) -> Option<Role> {
        if self.strategy.is_classifier() {
            self.sets.role(mesh, vertex)
        } else {
            self.repair.changed.contains(vertex).then_some(Role::Classified)
        }
    }

    /// Repairs `mesh` after its points have moved.
    pub fn update(&mut self, mesh: &mut Mesh) -> UpdateReport {
        self.update_runs(mesh, &[])
    }

    /// Like [`update`](Self::update), given whether each [`RUN`] of vertices may have `moved`.
    /// Runs beyond the list's end may have, and those with a suspect get a look anyway.
    ///
    /// The others' points must be exactly as the last update or edit left them. To let a calm run
    /// drift unwatched, leave its points in the mesh alone until it is flagged again.
    pub fn update_runs(&mut self, mesh: &mut Mesh, moved: &[bool]) -> UpdateReport {
        self.runs.clear();
        // A mesh that was handed over may be behind anywhere.
        if self.classifier.updates > 0 && moved.contains(&false) {
            self.runs.extend(moved);
            for &vertex in &self.suspects {
                self.runs.get_mut(vertex as usize / RUN).into_iter().for_each(|run| *run = true);
            }
        }
        self.classifier.updates = self.classifier.updates.wrapping_add(1);
        let overrun =
            if self.strategy.method == Method::Flips { STUBBORN_OVERRUN } else { OVERRUN };
        self.repair.start(overrun * rebuild_work(mesh));
        self.findings.clear();
        self.sets.clear();

        let outcome = self.repair_locally(mesh);
        self.suspects.clear();
        let mut report = UpdateReport {
            alarms: self.findings.alarms,
            classified: self.sets.classified_count(),
            padded: self.sets.inner().len() - self.sets.classified_count(),
            inverted: self.findings.inverted.len(),
            flips: self.repair.flips,
            relocated: self.repair.relocated,
            merges: self.repair.merges,
            triangulated: self.repair.triangulated,
            changed: self.repair.changed.len(),
            rebuilt: false,
        };
        if outcome.is_ok() {
            self.absorb(mesh);
            if self.strategy.method == Method::Tolerance {
                self.tolerances.resume(mesh);
            } else if self.seeks_clusters {
                self.clusters.seek(mesh, self.strategy.x, report.alarms);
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

    fn repair_locally(&mut self, mesh: &mut Mesh) -> Result<(), NeedsRebuild> {
        let Strategy { method, retriangulation, .. } = self.strategy;
        let may_switch = method != Method::Flips;
        if method == Method::Rebuild
            || mesh.topology.is_empty()
            || self.classifier.is_at_key_frame()
            || (may_switch && is_scrambled(mesh))
        {
            return Err(NeedsRebuild);
        }
        let is_all_measured = self.find_faults(mesh);
        if may_switch && repair_work(&self.findings) > rebuild_work(mesh) {
            return Err(NeedsRebuild);
        }
        if !self.strategy.is_classifier() {
            return self.repair.run(mesh, &self.findings, Way::InPlace);
        }

        self.classify(mesh);
        // Among rigid clusters every edge that has changed is tested, so padding would add nothing.
        if is_all_measured || retriangulation == Retriangulation::Cold {
            self.sets.pad(mesh, self.strategy.padding);
        }
        let (inner, tests) = (self.sets.inner(), self.classifier.plan().tests);
        if is_all_measured && tests != Tests::All && inner.len() > 0 {
            self.survey.test_stars(mesh, inner, &mut self.findings);
        }
        let way = match retriangulation {
            Retriangulation::Warm => Way::InPlace,
            Retriangulation::Cold => Way::Merge(inner),
        };
        self.repair.run(mesh, &self.findings, way)?;
        if matches!(method, Method::Unrefined | Method::InflationAware) {
            // As in the thesis, all of the sub-graph counts as freshly triangulated.
            let spokes = inner.members().iter().flat_map(|&vertex| mesh.topology.star(vertex));
            self.classifier.lengths.remember(mesh, spokes.map(|edge| edge / 3));
        }
        Ok(())
    }

    /// Says whether that took a scan of the whole mesh, and not just of what a filter left.
    fn find_faults(&mut self, mesh: &Mesh) -> bool {
        let Self { survey, classifier, findings, .. } = self;
        if let Some(watched) = self.clusters.watched(survey.level, mesh) {
            survey.scan_only(mesh, watched, findings);
            return false;
        }
        survey.is_parallel = self.is_parallel;
        let has_filter = self.strategy.method == Method::Tolerance;
        let is_filtered = has_filter && self.tolerances.filter(survey.level, mesh, findings);
        if !is_filtered {
            let moved = (!self.runs.is_empty()).then_some(&self.runs[..]);
            survey.scan(mesh, classifier.plan(), &mut classifier.lengths, moved, findings);
        }
        if has_filter {
            findings.normalise(mesh);
        }
        !is_filtered
    }

    /// Fills the classified set.
    fn classify(&mut self, mesh: &Mesh) {
        let Self { findings, sets, .. } = self;
        let topology = &mesh.topology;
        findings.alarms += self.classifier.classify(mesh, sets);
        for &edge in findings.illegal.iter().chain(&findings.drifted) {
            sets.classify(topology.origin(edge));
            sets.classify(topology.target(edge));
        }
        let corners = findings.inverted.iter().flat_map(|&at| topology.triangles()[at as usize]);
        corners.for_each(|corner| sets.classify(corner));
        self.suspects.iter().for_each(|&vertex| sets.classify(vertex));
    }

    /// Brings all that is remembered up to date with the last repair.
    pub(super) fn absorb(&mut self, mesh: &Mesh) {
        let Repair { changed, touched, .. } = &self.repair;
        self.changed.extend(mesh.points.len(), changed.members().iter().copied());
        self.classifier.lengths.remember(mesh, touched.iter().copied());
        self.survey.forget(mesh, touched);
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
        self.adopt(mesh);
    }

    /// Takes the whole of `mesh` as freshly triangulated.
    pub(super) fn adopt(&mut self, mesh: &Mesh) {
        self.classifier.lengths.remember(mesh, 0..mesh.topology.triangles().len() as u32);
        self.survey.forget_all();
        self.tolerances.forget();
        self.clusters.forget();
        self.changed.fill(mesh.points.len());
    }
}

/// Whether about a fifth of a sample of triangles are inverted, which spares a scan of a mesh that
/// is beyond repair. A sound mesh is let through after six.
fn is_scrambled(mesh: &Mesh) -> bool {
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
