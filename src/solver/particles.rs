//! The solver's per-particle arrays. A particle's index in them is its *slot*.

use super::model::{LEAST_COMPRESSION, MAX_BONDS};
use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use std::ops::Range;

/// The arrays are padded with vacant slots to a multiple of this: one SIMD block.
pub(crate) const BLOCK: usize = 16;
/// A run of this many slots is one task for a thread, and sleeps or wakes together.
pub(crate) const TILE: usize = 256;

/// Ranges of tiles that cover all those that are `flagged`, and few others. A short gap is left in,
/// as each range is shared among the threads by itself.
pub(crate) fn stretches(flagged: &[bool]) -> impl Iterator<Item = Range<usize>> {
    const LONGEST_GAP: usize = 16;
    let mut end = 0;
    std::iter::from_fn(move || {
        // Looking at whole chunks is much quicker, where most of a level sleeps.
        let chunks = flagged[end..].chunks(32);
        let clear =
            32 * chunks.take_while(|chunk| !chunk.iter().fold(false, |a, &b| a | b)).count();
        let start = (end + clear..flagged.len()).find(|&tile| flagged[tile])?;
        end = start + 1;
        while let Some(gap) = flagged[end..].iter().take(LONGEST_GAP).position(|&flag| flag) {
            end += gap + 1;
        }
        Some(start..end)
    })
}

/// The part of a list of `len` slots that is in `tiles`.
pub(crate) fn slots_of(tiles: &Range<usize>, len: usize) -> Range<usize> {
    len.min(tiles.start * TILE)..len.min(tiles.end * TILE)
}

#[repr(C, align(16))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Motion {
    pub position: Vec2,
    pub velocity: Vec2,
}

#[repr(C, align(16))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Cell {
    /// The share of its area that the flow has squeezed out of it. This follows the velocities,
    /// and only slowly the cell's measured area, so that uneven packing makes no pressure.
    pub compression: f32,
    /// The compression, averaged over the time sound takes to cross the scene. Its lowest bit is
    /// set if the air did not reach the cell in the last cycle.
    pub mean_compression: f32,
    /// Zero in a vacant slot, which never moves. Negated while a nozzle holds the particle.
    pub inverse_mass: f32,
    pub pressure: f32,
}

impl Cell {
    /// Whether the solver has yet to measure it.
    pub fn is_fresh(&self) -> bool {
        self.mean_compression.to_bits() == 0
    }

    pub fn is_enclosed(&self) -> bool {
        self.mean_compression.to_bits() & 1 == 1
    }

    pub fn set_mean_compression(&mut self, mean: f32, is_enclosed: bool) {
        // A GPU may flush a denormal number to zero, and with it the bit.
        let mean = if mean.abs() > LEAST_COMPRESSION { mean } else { LEAST_COMPRESSION };
        self.mean_compression = f32::from_bits(mean.to_bits() & !1 | u32::from(is_enclosed));
    }
}

/// The viscous or frictional stress.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Stress {
    pub xx: f32,
    pub yy: f32,
    pub xy: f32,
    pub padding: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Bonds {
    pub partners: [u32; MAX_BONDS as usize],
    /// Zero where there is no bond, or it has broken.
    pub lengths: [f32; MAX_BONDS as usize],
    /// A solid's particle shows its mean velocity over the last substep. This is the rest: the
    /// bonds' ringing, which is too fast for the cells to follow.
    pub vibration: Vec2,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Particles {
    /// Slots handed out since the last sort. Some may have been vacated.
    pub used: usize,
    pub motions: Vec<Motion>,
    pub cells: Vec<Cell>,
    /// Whether there are stresses and bonds. Until something needs them, both lists are empty.
    pub has_stress_and_bonds: bool,
    pub stresses: Vec<Stress>,
    pub bonds: Vec<Bonds>,
    pub materials: Vec<u32>,
}

/// The `values` of the slots in `order`. A slot past their end stands for a vacant one.
pub(crate) fn reordered<T: Copy + Default>(values: &[T], order: &[u32]) -> Vec<T> {
    let mut picked = Vec::with_capacity(order.len().next_multiple_of(BLOCK));
    picked.extend(order.iter().map(|&slot| values.get(slot as usize).copied().unwrap_or_default()));
    picked
}

impl Particles {
    /// The length of the arrays.
    pub fn capacity(&self) -> usize {
        self.motions.len()
    }

    pub fn is_occupied(&self, slot: u32) -> bool {
        self.cells[slot as usize].inverse_mass != 0.0
    }

    pub fn occupied(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.used as u32).filter(|&slot| self.is_occupied(slot))
    }

    pub fn position(&self, slot: u32) -> Vec2 {
        self.motions[slot as usize].position
    }

    pub fn stress(&self, slot: usize) -> Stress {
        self.stresses.get(slot).copied().unwrap_or_default()
    }

    pub fn bonds_of(&self, slot: usize) -> Bonds {
        self.bonds.get(slot).copied().unwrap_or_default()
    }

    pub fn allocate_stress_and_bonds(&mut self) {
        self.has_stress_and_bonds = true;
        self.pad();
    }

    pub fn clear_stress(&mut self, slot: u32) {
        if self.has_stress_and_bonds {
            self.stresses[slot as usize] = Stress::default();
        }
    }

    /// Hands out all slots before `end`, vacant for now.
    pub fn use_slots(&mut self, end: usize) {
        self.used = self.used.max(end);
        self.pad();
    }

    pub fn occupy(&mut self, slot: u32, motion: Motion, material: u32, inverse_mass: f32) {
        self.motions[slot as usize] = motion;
        self.cells[slot as usize] = Cell { inverse_mass, ..Cell::default() };
        self.materials[slot as usize] = material;
        self.clear_stress(slot);
    }

    /// Adds a particle in a new slot.
    #[cfg(any(test, feature = "gpu"))]
    pub fn push(&mut self, motion: Motion, material: u32, inverse_mass: f32) -> u32 {
        let slot = self.used as u32;
        self.use_slots(self.used + 1);
        self.occupy(slot, motion, material, inverse_mass);
        slot
    }

    /// Empties `slot`, and calls `on_unbond` with each slot that loses a bond to it.
    pub fn vacate(&mut self, slot: u32, on_unbond: impl FnMut(u32)) {
        self.unbond(slot, on_unbond);
        let at = slot as usize;
        (self.motions[at], self.cells[at]) = Default::default();
        self.clear_stress(slot);
    }

    /// Breaks every bond of `slot`, and calls `on_unbond` with each partner.
    pub fn unbond(&mut self, slot: u32, mut on_unbond: impl FnMut(u32)) {
        let bonds = self.bonds.get_mut(slot as usize).map(std::mem::take).unwrap_or_default();
        for (partner, _) in bonds.intact() {
            let theirs = &mut self.bonds[partner as usize];
            for (&other, length) in theirs.partners.iter().zip(&mut theirs.lengths) {
                if other == slot {
                    *length = 0.0;
                }
            }
            on_unbond(partner);
        }
    }

    /// Joins two particles at their present distance, if both have a bond to spare.
    pub fn bond(&mut self, a: u32, b: u32) {
        self.allocate_stress_and_bonds();
        let spare =
            |slot: u32| self.bonds[slot as usize].lengths.iter().position(|&length| length == 0.0);
        if let (Some(at_a), Some(at_b)) = (spare(a), spare(b)) {
            let length = self.position(a).distance(self.position(b));
            for (slot, at, partner) in [(a, at_a, b), (b, at_b, a)] {
                self.bonds[slot as usize].partners[at] = partner;
                self.bonds[slot as usize].lengths[at] = length;
            }
        }
    }

    /// Keeps the slots in `order`, in that order. `new_slot` is its inverse.
    pub fn reorder(&mut self, order: &[u32], new_slot: &[u32]) {
        self.motions = reordered(&self.motions, order);
        self.cells = reordered(&self.cells, order);
        if self.has_stress_and_bonds {
            self.stresses = reordered(&self.stresses, order);
            self.bonds = reordered(&self.bonds, order);
        }
        self.materials = reordered(&self.materials, order);
        for bonds in &mut self.bonds {
            for (partner, &length) in bonds.partners.iter_mut().zip(&bonds.lengths) {
                *partner = if length > 0.0 { new_slot[*partner as usize] } else { 0 };
            }
        }
        self.used = order.len();
        self.pad();
    }

    fn pad(&mut self) {
        let capacity = self.used.next_multiple_of(BLOCK);
        self.motions.resize(capacity, Motion::default());
        self.cells.resize(capacity, Cell::default());
        if self.has_stress_and_bonds {
            self.stresses.resize(capacity, Stress::default());
            self.bonds.resize(capacity, Bonds::default());
        }
        self.materials.resize(capacity, 0);
    }
}

impl Bonds {
    /// Pairs of partner and rest length.
    pub fn intact(self) -> impl Iterator<Item = (u32, f32)> {
        self.partners.into_iter().zip(self.lengths).filter(|&(_, length)| length > 0.0)
    }
}
