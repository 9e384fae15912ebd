//! Bringing the graph up to date with the particles.

use super::spatial::SpatialIndex;
use super::state::{Engine, exact};
use crate::clock::Instant;
use crate::delaunay::positions::Positions;
use crate::geometry::simd::set_bits;
use crate::graph::{RUN, UpdateReport};
use crate::parallel::{Direction, parallel_for};
use crate::solver::Outcome;
use crate::solver::flags::TileBits;
use crate::solver::model::OVERDUE;
use crate::solver::particles::{Motion, TILE, slots_of, stretches};
use glam::DVec2;
use rayon::prelude::*;

/// With fewer slots, a repair is over before another thread could take it up.
const LEAST_SHARED: usize = 8 * TILE;

impl Positions for &[Motion] {
    #[inline(always)]
    fn at(&self, slot: u32) -> DVec2 {
        exact(self[slot as usize].position)
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }
}

/// Adds the slots whose `bits` are set to `list`.
fn list_slots(list: &mut Vec<u32>, tile: u32, bits: TileBits) {
    for (first, bits) in (tile * TILE as u32..).step_by(64).zip(bits) {
        list.extend(set_bits(bits).map(|bit| first + bit as u32));
    }
}

impl Engine {
    /// The most that a face's length may be negative, in halves of its pair's distance. At point
    /// distance's usual `x` of 0.9, the face is then overdue.
    pub(super) fn tolerance(&self) -> f32 {
        2.0 * OVERDUE * self.upkeep.solver_x().map_or(1.0, |x| (1.0 - x) / (1.0 - 0.9))
    }

    /// Updates the graph after a batch. The mesh's own points are sure to follow only if
    /// `is_published`.
    pub(super) fn repair(&mut self, is_published: bool) {
        let (start, tolerance) = (Instant::now(), self.tolerance());
        let is_flagged = self.upkeep.solver_x().is_some() && !self.mesh.topology.is_empty();
        if is_flagged || !self.upkeep.scans_exactly() {
            let Self { backend, particles, rings, running, is_running, outcome, .. } = self;
            backend.solver.classify(particles, tolerance, &mut outcome.flags);
            rings.classify(&particles.motions, running, is_running, tolerance, &mut outcome.flags);
        }
        if !is_flagged && !self.upkeep.scans_exactly() {
            // The other classifiers would find an overdue face too late to keep still water still.
            for &tile in &self.running {
                list_slots(
                    &mut self.upkeep.suspects,
                    tile,
                    self.outcome.flags[tile as usize].overdue,
                );
            }
        }
        let report =
            if is_flagged { self.repair_flagged(is_published) } else { self.scan_and_repair() };
        self.count(report, start);
    }

    /// Updates the graph for any change to the host's particles.
    pub(crate) fn repair_all(&mut self) {
        let start = Instant::now();
        self.outcome.is_fresh.clear();
        self.outcome.is_fresh.resize(self.tiles.len(), true);
        self.tiles.iter_mut().for_each(|tile| tile.is_unpublished = true);
        self.index = SpatialIndex::new(&self.particles);
        let report = self.scan_and_repair();
        self.count(report, start);
    }

    fn repair_flagged(&mut self, is_published: bool) -> UpdateReport {
        let Self { flagged, outcome: Outcome { flags, .. }, running, is_running, .. } = self;
        let motions = &self.particles.motions[..self.mesh.points.len()];
        flagged.overdue.clear();
        flagged.folded.clear();
        flagged.facing_still.clear();
        for &tile in running.iter() {
            list_slots(&mut flagged.overdue, tile, flags[tile as usize].overdue);
            list_slots(&mut flagged.folded, tile, flags[tile as usize].folded);
            // Edges within another island matter only to the search for islands, and to queries.
            if is_published {
                list_slots(&mut flagged.facing_still, tile, self.rings.facing_still(tile));
            }
        }
        let report = self.upkeep.update_flagged(&mut self.mesh, motions, flagged, is_running);
        if is_published {
            self.move_vertices();
        }
        report
    }

    fn scan_and_repair(&mut self) -> UpdateReport {
        self.move_vertices();
        self.upkeep.is_parallel = self.count_in(&self.running) >= LEAST_SHARED;
        self.upkeep.update_runs(&mut self.mesh, &self.outcome.is_fresh)
    }

    /// Moves the fresh tiles' vertices to their particles.
    fn move_vertices(&mut self) {
        const { assert!(RUN == TILE) };
        let (points, motions) = (&mut self.mesh.points, &self.particles.motions);
        for tiles in stretches(&self.outcome.is_fresh) {
            let slots = slots_of(&tiles, points.len());
            let tiles = (
                points[slots.clone()].par_chunks_mut(TILE),
                motions[slots].par_chunks(TILE),
                &self.outcome.is_fresh[tiles],
            );
            parallel_for(tiles.into_par_iter(), Direction::Forwards, |tile| {
                let (points, motions, true) = tile else { return };
                for (point, motion) in points.iter_mut().zip(motions) {
                    *point = exact(motion.position);
                }
            });
        }
    }

    fn count(&mut self, report: UpdateReport, start: Instant) {
        self.disorder += report.changed;
        self.stats.graph_updates += 1;
        self.stats.graph_flagged += report.classified as u64;
        self.stats.graph_patches += self.upkeep.patches() as u64;
        self.stats.graph_merges += report.merges as u64;
        self.stats.graph_rebuilds += u64::from(report.rebuilt);
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
    }
}
