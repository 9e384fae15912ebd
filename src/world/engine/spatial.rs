//! Boxes around runs of slots. The slots are spatially sorted, so the boxes are small and a
//! search can pass over most of them.

use crate::solver::particles::Particles;
use crate::world::bounds::Bounds;
use glam::Vec2;

const RUN: usize = 32;

#[derive(Debug)]
pub(crate) struct SpatialIndex {
    runs: Vec<Bounds>,
    /// Each bounds `RUN` runs.
    groups: Vec<Bounds>,
}

impl SpatialIndex {
    pub fn new(particles: &Particles) -> Self {
        let runs: Vec<Bounds> = (particles.motions.chunks(RUN).zip(particles.cells.chunks(RUN)))
            .map(|(motions, cells)| {
                let occupied =
                    motions.iter().zip(cells).filter(|(_, cell)| cell.inverse_mass != 0.0);
                occupied.fold(Bounds::EMPTY, |all, (motion, _)| {
                    all.union(Bounds { low: motion.position, high: motion.position })
                })
            })
            .collect();
        let groups = runs
            .chunks(RUN)
            .map(|runs| runs.iter().fold(Bounds::EMPTY, |all, &run| all.union(run)))
            .collect();
        Self { runs, groups }
    }

    /// The occupied slots, in order, of every run whose bounds pass `enters`.
    pub fn search<'a>(
        &'a self,
        particles: &'a Particles,
        enters: impl Fn(&Bounds) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = u32> + 'a {
        let passes = move |bounds: &Bounds| bounds.low.x <= bounds.high.x && enters(bounds);
        (0..self.groups.len())
            .filter(move |&group| passes(&self.groups[group]))
            .flat_map(|group| group * RUN..self.runs.len().min((group + 1) * RUN))
            .filter(move |&run| passes(&self.runs[run]))
            .flat_map(|run| (run * RUN) as u32..particles.used.min((run + 1) * RUN) as u32)
            .filter(|&slot| particles.is_occupied(slot))
    }

    /// The slots whose particles are in the box `low`..`high`.
    pub fn within<'a>(
        &'a self,
        particles: &'a Particles,
        low: Vec2,
        high: Vec2,
    ) -> impl Iterator<Item = u32> + 'a {
        let inside = move |point: Vec2| point.cmpge(low).all() && point.cmple(high).all();
        self.search(particles, move |bounds| bounds.overlaps(low, high))
            .filter(move |&slot| inside(particles.position(slot)))
    }
}
