//! De Castro's mesh optimisation, with every vertex moving and with the good ones locked.

use crate::experiment::{Experiment, Outcome};
use crate::tetrahedra::odt::{self, Element, SLIVER_ANGLE};
use crate::tetrahedra::solids::{SOLIDS, Sample, Solid};
use crate::{Fallible, timing};
use vorofluid::delaunay3d::Tetrahedralization;

pub const EXPERIMENT: Experiment = Experiment {
    name: "locking",
    source: "de Castro §4.2 and Figure 11",
    finding: "a small number of near-ties fail the filter again and again. Locking the vertices \
              of good tetrahedra comes to hold 95% of them still, which rules out rebuilding.",
    run,
};

/// A tetrahedron is good if no dihedral angle is under this. The paper gives no figure.
const GOOD_ANGLE: f64 = 2.0 * SLIVER_ANGLE;
/// A failure is persistent once it has come in so many iterations running.
const PERSISTENT: u32 = 10;
const ITERATIONS: [usize; 3] = [1, 10, 100];

struct Optimisation<'a> {
    solid: &'a Solid,
    is_locking: bool,
    sample: Sample,
    mesh: Tetrahedralization,
    elements: Vec<Element>,
    /// For each vertex, the iterations running in which it has failed the filter.
    streaks: Vec<u32>,
}

impl<'a> Optimisation<'a> {
    fn new(solid: &'a Solid, is_locking: bool) -> Fallible<Self> {
        let sample = solid.sample();
        let mesh = Tetrahedralization::from_points(sample.points.iter().copied())?;
        let elements = odt::elements(solid, &sample, &mesh);
        Ok(Self { solid, is_locking, streaks: vec![0; solid.vertices], sample, mesh, elements })
    }

    fn unlocked(&self) -> Vec<bool> {
        let mut unlocked = vec![!self.is_locking; self.streaks.len()];
        let is_bad = |element: &&Element| element.has_angle_under(GOOD_ANGLE, &self.sample.points);
        for corner in self.elements.iter().filter(is_bad).flat_map(|element| element.corners) {
            unlocked[corner] = true;
        }
        unlocked
    }

    /// Returns how many vertices moved, and the seconds that the mesh took to follow.
    fn iterate(&mut self) -> Fallible<(usize, f64)> {
        let targets = odt::targets(self.solid, &self.sample, &self.elements);
        let unlocked = self.unlocked();
        let moving = Vec::from_iter(self.mesh.vertices().filter(|vertex| unlocked[vertex.index()]));
        let mut streaks = vec![0; targets.len()];
        let seconds = timing::seconds(|| {
            for &vertex in &moving {
                let at = vertex.index();
                if self.mesh.move_to(vertex, targets[at])?.failures > 0 {
                    streaks[at] = self.streaks[at] + 1;
                }
                self.sample.points[at] = targets[at];
            }
            Ok(())
        })?;
        self.streaks = streaks;
        self.elements = odt::elements(self.solid, &self.sample, &self.mesh);
        Ok((moving.len(), seconds))
    }

    fn rebuilt(&self) -> Fallible<Tetrahedralization> {
        Ok(Tetrahedralization::from_points(self.sample.points.iter().copied())?)
    }

    fn slivers(&self) -> usize {
        odt::count_slivers(&self.sample.points, &self.elements)
    }
}

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new(
        "Locking | Iteration | Locked | Failed | Persistently | Speed-up over our rebuild | Slivers",
    );
    let [.., figure] = &SOLIDS;
    let percent = |count: usize| format!("{:.1}%", 100.0 * count as f64 / figure.vertices as f64);
    for (name, is_locking) in [("Off", false), ("On", true)] {
        let mut optimisation = Optimisation::new(figure, is_locking)?;
        for iteration in 1..=ITERATIONS[ITERATIONS.len() - 1] {
            let (moved, seconds) = optimisation.iterate()?;
            if ITERATIONS.contains(&iteration) {
                let failed = |times| optimisation.streaks.iter().filter(|&&n| n >= times).count();
                let shares = [figure.vertices - moved, failed(1), failed(PERSISTENT)].map(percent);
                let speed_up = timing::seconds(|| optimisation.rebuilt())? / seconds;
                let (shares, slivers) = (shares.join("|"), optimisation.slivers());
                outcome.row(format!("{name} | {iteration} | {shares} | {speed_up:.1} | {slivers}"));
            }
        }
    }
    Ok(outcome)
}

#[test]
fn most_vertices_come_to_be_locked_while_slivers_go_and_the_mesh_stays_delaunay() {
    let ball = Solid { vertices: 600, ..SOLIDS[0] };
    let mut optimisation = Optimisation::new(&ball, true).unwrap();
    let slivers = optimisation.slivers();
    let moved = Vec::from_iter((0..30).map(|_| optimisation.iterate().unwrap().0));
    assert!(moved[0] > 300 && moved[29] < 150, "{moved:?}");
    assert!(4 * optimisation.slivers() < slivers);

    let cells = |mesh: &Tetrahedralization| {
        let mut cells = Vec::from_iter(mesh.tetrahedra().map(|ids| ids.map(|id| id.index())));
        cells.iter_mut().for_each(|corners| corners.sort_unstable());
        cells.sort_unstable();
        cells
    };
    assert_eq!(cells(&optimisation.mesh), cells(&optimisation.rebuilt().unwrap()));
}
