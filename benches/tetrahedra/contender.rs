//! The ways to follow moving points.

use crate::support::{Fallible, timed};
use vorofluid::delaunay3d::{DVec3, MoveReport, Relocation, Tetrahedralization};

/// The paper's rule for leaving off rebuilding: this share of the moves is within tolerance...
const SWITCHING_SHARE: f64 = 0.55;
/// ...which is checked once in so many iterations.
const SWITCHING_PERIOD: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Rebuild,
    Move(Relocation),
    RebuildThenFilter,
}

pub struct Contender {
    pub name: &'static str,
    method: Method,
    pub mesh: Tetrahedralization,
    /// For each iteration so far.
    pub seconds: Vec<f64>,
    /// The sum over the last iteration's moves.
    pub work: MoveReport,
}

impl Contender {
    pub fn new(name: &'static str, method: Method, mut mesh: Tetrahedralization) -> Self {
        if let Method::Move(relocation) = method {
            mesh.set_relocation(relocation);
        }
        Self { name, method, mesh, seconds: Vec::new(), work: MoveReport::default() }
    }

    /// Takes every vertex from its place in `points` to that in `targets`.
    pub fn follow(&mut self, points: &[DVec3], targets: &[DVec3]) -> Fallible<()> {
        let (outcome, seconds) = timed(|| {
            self.switch_if_calm(points, targets);
            match self.method {
                Method::Move(_) => self.move_each(targets),
                _ => self.rebuild(targets),
            }
        });
        self.seconds.push(seconds);
        outcome
    }

    fn switch_if_calm(&mut self, points: &[DVec3], targets: &[DVec3]) {
        let is_due = (self.seconds.len() + 1).is_multiple_of(SWITCHING_PERIOD);
        if self.method == Method::RebuildThenFilter && is_due {
            let calm = self.mesh.tolerances().filter(|(vertex, tolerance)| {
                points[vertex.index()].distance(targets[vertex.index()]) < *tolerance
            });
            if calm.count() as f64 >= SWITCHING_SHARE * points.len() as f64 {
                self.method = Method::Move(Relocation::Filtered);
            }
        }
    }

    fn rebuild(&mut self, targets: &[DVec3]) -> Fallible<()> {
        self.mesh = Tetrahedralization::from_points(targets.iter().copied())?;
        Ok(())
    }

    fn move_each(&mut self, targets: &[DVec3]) -> Fallible<()> {
        self.work = MoveReport::default();
        for (index, &target) in targets.iter().enumerate() {
            let vertex = self.mesh.vertex(index).ok_or("a vertex is missing")?;
            let report = self.mesh.move_to(vertex, target)?;
            self.work.failures += report.failures;
            self.work.reinsertions += report.reinsertions;
            self.work.annuli += report.annuli;
        }
        Ok(())
    }
}
