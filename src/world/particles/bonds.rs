//! The springs that hold a solid together.

use super::editor::Editor;
use crate::error::{Error, in_range};
use crate::world::ids::ParticleId;
use std::ops::Range;

/// A new bond's length, in spacings.
const LENGTHS: Range<f32> = 0.25..1.25;

impl Editor<'_> {
    /// Bonds the neighbours among `slots`, which are in order.
    pub(super) fn bond_neighbours(&mut self, slots: &[u32]) {
        let mut ring = Vec::new();
        for &slot in slots {
            self.engine.touching_ring(slot, self.bodies, &mut ring);
            for &other in
                ring.iter().filter(|&&other| other > slot && slots.binary_search(&other).is_ok())
            {
                let [own, theirs] = [slot, other].map(|end| self.engine.particles().position(end));
                if LENGTHS.contains(&own.distance(theirs)) {
                    self.engine.bond_new(slot, other);
                }
            }
        }
    }

    /// Joins two particles by a bond that rests at `length` metres.
    pub fn add_bond(&mut self, a: ParticleId, b: ParticleId, length: f32) -> Result<(), Error> {
        let (a, b) = (self.particles.table.slot(a)?, self.particles.table.slot(b)?);
        let spacing = self.domain.def().spacing;
        let length = in_range("a bond's length", length, 0.2 * spacing, 2.0 * spacing)? / spacing;
        self.engine.add_bond(a, b, length)
    }
}
