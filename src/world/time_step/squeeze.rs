//! Answering the compression that is measured, whatever has caused it.

use crate::world::engine::{Engine, Overload};

/// Compression is averaged over this many slots, which lie together. One cell's is mostly noise.
const PATCH: usize = 64;
/// An excess of the world's whole `compression` is answered after this share of the time in which
/// a wave crosses the island. A splash is over sooner.
const PATIENCE: f32 = 0.25;
/// A compression this high is answered at once, as the cells can bear little more.
const CRUSHING: f32 = 0.2;
/// The head is raised to this many times that which was measured, so that rises are few.
const OVERSHOOT: f32 = 1.3;
/// The whole island may be squeezed by this share of what its worst patch may.
const EVEN_LOAD: f32 = 0.85;
/// After this many rises in a row, more would only cost time.
const MOST_RISES: u32 = 6;
/// With no more than this share of its cells at the air, an island has no surface.
const SEALED: f32 = 0.01;

/// The mean compressions of an island's patches.
pub(super) struct Squeeze {
    pub most: f32,
    least: f32,
    is_sealed: bool,
}

impl Squeeze {
    pub fn of(tiles: &[u32], engine: &Engine) -> Self {
        let (mut most, mut least, mut open) = (0.0f32, f32::INFINITY, 0);
        let (mut sum, mut count) = (0.0, 0);
        let total = engine.count_in(tiles);
        for slots in tiles.iter().map(|&tile| engine.slots_of(tile)) {
            let cells = &engine.particles().cells[slots.start as usize..slots.end as usize];
            for cells in cells.chunks(PATCH / 4) {
                for cell in cells {
                    let is_occupied = cell.inverse_mass != 0.0;
                    sum += if is_occupied { cell.mean_compression } else { 0.0 };
                    count += usize::from(is_occupied);
                    open += usize::from(is_occupied && !cell.is_enclosed());
                }
                if count >= PATCH.min(total).max(1) {
                    let mean = std::mem::take(&mut sum) / std::mem::take(&mut count) as f32;
                    (most, least) = (most.max(mean), least.min(mean));
                }
            }
        }
        Self { most, least: least.min(most), is_sealed: open as f32 <= SEALED * total as f32 }
    }

    /// Follows a tick that lasted `elapsed` crossing times, and says what to multiply the bulk
    /// modulus by, if anything. `can_yield` is whether there is a body that it could push back.
    pub fn answer(
        &self,
        overload: &mut Overload,
        compression: f32,
        elapsed: f32,
        can_yield: bool,
    ) -> Option<f32> {
        // Under a lid all of it is squeezed alike, and would sit at the very limit of its depth.
        let load = self.most.max(0.5 * (self.most + self.least) / EVEN_LOAD) / compression;
        let excess = load - 1.0;
        overload.level = (overload.level + excess * elapsed / PATIENCE).clamp(-1.0, 1.0);
        if overload.level <= -1.0 {
            *overload = Overload { level: -1.0, ..Overload::default() };
        }
        if overload.level < 1.0 && self.most < CRUSHING.max(1.5 * compression) {
            return None;
        }
        // Squeezed alike throughout and with no way out, it would only push back harder in vain.
        let is_shut_in = self.is_sealed && self.least > compression && !can_yield;
        overload.is_trapped = is_shut_in || overload.rises >= MOST_RISES;
        if overload.is_trapped {
            return None;
        }
        (overload.level, overload.rises) = (0.0, overload.rises + 1);
        Some(OVERSHOOT * load)
    }
}
