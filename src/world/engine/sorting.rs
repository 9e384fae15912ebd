//! Keeping neighbours near one another in memory, and the origin near the particles.

use super::state::Engine;
use crate::geometry::hilbert;
use glam::DVec2;
use std::time::Instant;

/// The slots are sorted again once each has had, on average, this many new rings.
const RINGS_PER_SORT: usize = 8;
/// The origin follows the particles once their middle is this many spacings from it.
const MAX_OFFSET: f32 = 1024.0;

impl Engine {
    pub(crate) fn is_disordered(&self) -> bool {
        self.disorder > RINGS_PER_SORT * (self.particles.used + 32)
    }

    /// Sorts the slots along a Hilbert curve and closes the gaps, if that is due. Returns each
    /// old slot's new number, and how far the origin has moved to stay among the particles.
    pub fn sort_if_due(&mut self) -> Option<(Vec<u32>, DVec2)> {
        if !(self.is_disordered() && self.is_current) {
            return None;
        }
        let start = Instant::now();
        let particles = &mut self.particles;
        let mut order: Vec<u32> = particles.occupied().collect();
        hilbert::sort(&mut order, |slot| self.mesh.point(slot));
        let mut new_slot = vec![0; particles.used];
        for (new, &old) in (0..).zip(&order) {
            new_slot[old as usize] = new;
        }
        particles.reorder(&order, &new_slot);
        self.sleep.reorder(&order, particles);
        self.is_awake.clear();
        self.upkeep.reorder(&mut self.mesh, &order, &new_slot);

        let middle = particles.motions.get(order.len() / 2).filter(|_| !order.is_empty());
        let shift = middle
            .map(|motion| motion.position.round())
            .filter(|middle| middle.abs().max_element() > MAX_OFFSET);
        self.disorder = 0;
        self.edited.clear();
        self.reload();
        self.index.take();
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
        if let Some(shift) = shift {
            self.particles.motions[..order.len()]
                .iter_mut()
                .for_each(|motion| motion.position -= shift);
            self.repair_all();
        }
        Some((new_slot, shift.unwrap_or_default().as_dvec2()))
    }
}
