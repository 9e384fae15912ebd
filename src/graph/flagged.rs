//! An update from points that a solver has classified, whose cost follows their number.

use super::moved::RUN;
use super::repair::{NeedsRebuild, flagged_work, rebuild_work};
use super::report::UpdateReport;
use super::upkeep::{OVERRUN, Upkeep};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;
use crate::delaunay::stars::Stars;
use crate::delaunay::topology::{GHOST, next};

/// What a solver hands over. Each list is in order. Of the corners of an edge or a triangle, only
/// the lowest that has moved need be listed: it *answers for* them.
#[derive(Debug, Default)]
pub(crate) struct Flagged {
    /// Points with an edge that is due for a flip.
    pub overdue: Vec<u32>,
    /// Points with a triangle that is not certainly counter-clockwise. None may be missed.
    pub folded: Vec<u32>,
    /// Points that face an edge between two that have not moved, which nothing else would test.
    pub facing_still: Vec<u32>,
}

impl Flagged {
    /// Whether `point` answers for its edge to `other`, given the runs that have `moved`.
    #[inline(always)]
    pub fn answers_for(point: u32, other: u32, moved: &[bool]) -> bool {
        moved.get(other as usize / RUN).is_some_and(|&has_moved| (other > point) | !has_moved)
    }
}

impl Upkeep {
    /// Repairs `mesh` for the new `positions` of the runs that have `moved`, looking only at what is
    /// `flagged`. Unless it is rebuilt, the mesh's own points stay as they were.
    pub fn update_flagged<P: Positions + Copy>(
        &mut self,
        mesh: &mut Mesh,
        positions: P,
        flagged: &Flagged,
        moved: &[bool],
    ) -> UpdateReport {
        let rebuild_work = rebuild_work(mesh);
        self.start_update(OVERRUN * rebuild_work);
        let outcome = if self.classifier.is_at_key_frame() || flagged_work(flagged) > rebuild_work {
            Err(NeedsRebuild)
        } else {
            mesh.with_points(positions, |mesh| self.repair_flagged(mesh, flagged, moved))
        };
        if outcome.is_err() {
            (0..).zip(&mut mesh.points).for_each(|(vertex, point)| *point = positions.at(vertex));
        }
        self.end_update(mesh, outcome)
    }

    fn repair_flagged(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        flagged: &Flagged,
        moved: &[bool],
    ) -> Result<(), NeedsRebuild> {
        let (topology, findings) = (&mesh.topology, &mut self.findings);
        findings.alarms = flagged.overdue.len() + flagged.folded.len();
        for &point in flagged.overdue.iter().chain(&flagged.folded) {
            self.sub_graph.classify(point);
        }
        let mut stars = Stars::new(topology, &flagged.folded);
        while let Some(spokes) = stars.next_round() {
            findings.inverted.extend(spokes.iter().map(|spoke| spoke / 3).filter(|&triangle| {
                let corners = topology.triangles()[triangle as usize];
                !corners.contains(&GHOST) && mesh.is_inverted(corners)
            }));
        }
        let is_still = |point: u32| moved.get(point as usize / RUN) == Some(&false);
        for edge in flagged.facing_still.iter().flat_map(|&point| topology.star(point)).map(next) {
            if is_still(topology.origin(edge))
                && is_still(topology.target(edge))
                && mesh.is_illegal(edge)
            {
                findings.illegal.push(edge);
            }
        }
        self.repair.run_flagged(mesh, findings, flagged, moved)
    }
}
