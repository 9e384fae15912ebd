//! Which tiles of slots hold one body of matter.
//!
//! A *pack* is a set of whole tiles whose particles run together, at one stiffness. Particles of
//! two packs never touch: the packs merge first. A sort splits those that have come apart.

use super::spatial::SpatialIndex;
use super::state::Engine;
use crate::solver::particles::TILE;
use std::ops::Range;

/// A pack makes another as stiff as itself only if it has this share of their particles. A drop
/// from a deep well must not stiffen a lake.
const TELLING_SHARE: f32 = 0.1;

/// What a pack carries from one tick to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rate {
    /// The load that it is stiff enough for, and that stiffness. Zero until it has run.
    pub head: f32,
    pub bulk_modulus: f32,
    /// The reciprocal of the time for which its rings hold.
    pub drift_rate: f32,
    /// Whether a particle has just been put almost on another, which the solver has yet to see.
    pub is_tangled: bool,
    pub overload: Overload,
}

/// How a pack has been bearing more than it is stiff enough for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overload {
    /// The excess of compression, summed over time. It is negative after a time with none.
    pub level: f32,
    /// The times that it has been stiffened since it was last at ease.
    pub rises: u32,
    /// Whether stiffening would not help, as there is nowhere for it to go.
    pub is_trapped: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PackedTile {
    /// A pack has the number of one of its tiles, and only that tile's `rate` is in use.
    pub pack: u32,
    pub rate: Rate,
    /// Its occupied slots.
    pub count: u32,
    /// Whether it has particles that its pack's stiffness does not yet allow for.
    pub is_new: bool,
    /// Whether its particles have moved since the caller's lists were last refreshed.
    pub is_unpublished: bool,
}

impl Engine {
    pub fn tiles(&self) -> &[PackedTile] {
        &self.tiles
    }

    /// A tile's slots, the vacant ones too.
    pub fn slots_of(&self, tile: u32) -> Range<u32> {
        let first = tile * TILE as u32;
        first..(first + TILE as u32).min(self.particles.used as u32)
    }

    /// The slots of the particles in `tiles`.
    pub fn occupied_in<'a>(&'a self, tiles: &'a [u32]) -> impl Iterator<Item = u32> + Clone + 'a {
        let slots = tiles.iter().flat_map(|&tile| self.slots_of(tile));
        slots.filter(|&slot| self.particles.is_occupied(slot))
    }

    pub fn count_in(&self, tiles: &[u32]) -> usize {
        tiles.iter().map(|&tile| self.tiles[tile as usize].count as usize).sum()
    }

    pub fn tile_of(slot: u32) -> u32 {
        slot / TILE as u32
    }

    pub fn pack_of(&self, slot: u32) -> u32 {
        self.tiles[slot as usize / TILE].pack
    }

    pub fn tiles_of(&self, pack: u32) -> impl Iterator<Item = u32> + '_ {
        (0..).zip(&self.tiles).filter(move |(_, own)| own.pack == pack).map(|(tile, _)| tile)
    }

    /// That of a tile's pack.
    pub fn rate(&self, tile: u32) -> &Rate {
        &self.tiles[self.tiles[tile as usize].pack as usize].rate
    }

    pub fn rate_mut(&mut self, tile: u32) -> &mut Rate {
        let pack = self.tiles[tile as usize].pack;
        &mut self.tiles[pack as usize].rate
    }

    pub fn mark_new(&mut self, slot: u32) {
        self.tiles[slot as usize / TILE].is_new = true;
    }

    /// Makes one pack of two.
    pub(super) fn merge(&mut self, a: u32, b: u32) {
        let count = |pack| self.tiles_of(pack).map(|tile| self.count_in(&[tile])).sum::<usize>();
        let (count_a, count_b) = (count(a), count(b));
        let (larger, smaller) = if count_a >= count_b { (a, b) } else { (b, a) };
        let share = count_a.min(count_b) as f32 / (count_a + count_b) as f32;
        let [own, other] = [larger, smaller].map(|pack| *self.rate(pack));
        let kept = if share >= TELLING_SHARE && other.head > own.head { other } else { own };
        for tile in 0..self.tiles.len() as u32 {
            let pack = self.tiles[tile as usize].pack;
            if pack == a || pack == b {
                self.keep_pressures(tile, kept.bulk_modulus);
                self.tiles[tile as usize].is_new |= pack == smaller;
            }
        }
        let moved = self.tiles.iter_mut().filter(|tile| tile.pack == smaller);
        moved.for_each(|tile| tile.pack = larger);
        *self.rate_mut(larger) = Rate {
            drift_rate: own.drift_rate.max(other.drift_rate),
            is_tangled: own.is_tangled || other.is_tangled,
            ..kept
        };
    }

    /// Keeps a tile's pressures as they are if its pack is about to be stiffened to `bulk_modulus`.
    /// The cells then regain their area slowly.
    fn keep_pressures(&mut self, tile: u32, bulk_modulus: f32) {
        let ratio = self.rate(tile).bulk_modulus / bulk_modulus;
        if ratio > 0.0 && ratio < 1.0 {
            for slot in self.slots_of(tile) {
                let cell = &mut self.particles.cells[slot as usize];
                if cell.inverse_mass != 0.0 && !cell.is_fresh() {
                    cell.compression = cell.compression.min(cell.compression * ratio);
                    cell.set_mean_compression(cell.mean_compression * ratio, cell.is_enclosed());
                    self.edited.insert(slot);
                }
            }
        }
    }

    /// Has the batches that follow step `tiles`, which are whole packs, and no others.
    pub fn select(&mut self, tiles: impl Iterator<Item = u32>) {
        self.deselect();
        self.is_in_island = true;
        self.running.extend(tiles);
        self.running.sort_unstable();
        self.running.iter().for_each(|&tile| self.is_running[tile as usize] = true);
    }

    pub fn deselect(&mut self) {
        self.is_in_island = false;
        self.running.drain(..).for_each(|tile| self.is_running[tile as usize] = false);
    }

    /// The tiles that are selected, in order.
    pub fn running(&self) -> &[u32] {
        &self.running
    }

    pub fn is_running(&self, slot: u32) -> bool {
        self.is_running[slot as usize / TILE]
    }

    /// Gives the running packs one stiffness.
    pub fn set_stiffness(&mut self, head: f32, bulk_modulus: f32) {
        for at in 0..self.running.len() {
            self.keep_pressures(self.running[at], bulk_modulus);
        }
        self.change_rates(|rate| (rate.head, rate.bulk_modulus) = (head, bulk_modulus));
    }

    /// Calls `change` with the rate of each running pack.
    pub fn change_rates(&mut self, mut change: impl FnMut(&mut Rate)) {
        for &tile in &self.running {
            let own = &mut self.tiles[tile as usize];
            if own.pack == tile {
                change(&mut own.rate);
            }
        }
    }

    /// Notes that the running tiles' load has been allowed for.
    pub fn forget_new(&mut self) {
        self.running.iter().for_each(|&tile| self.tiles[tile as usize].is_new = false);
    }

    /// The batches a second that the running particles' motion needs.
    pub fn drift_rate(&self) -> f32 {
        self.running.iter().map(|&tile| self.rate(tile).drift_rate).fold(0.0, f32::max)
    }

    /// Whether the next batch must be as short as it can be. Asking clears it.
    pub fn take_tangled(&mut self) -> bool {
        let mut is_tangled = false;
        self.change_rates(|rate| is_tangled |= std::mem::take(&mut rate.is_tangled));
        is_tangled
    }

    /// The tiles that are not asleep.
    fn awake_tiles(&self) -> impl Iterator<Item = u32> {
        (0..).zip(self.sleep.states()).filter(|(_, state)| !state.is_asleep).map(|(tile, _)| tile)
    }

    /// The speed of the fastest particle.
    pub fn top_speed(&self) -> f32 {
        let slots = self.awake_tiles().flat_map(|tile| self.slots_of(tile));
        let occupied = slots.filter(|&slot| self.particles.is_occupied(slot));
        let speeds =
            occupied.map(|slot| self.particles.motions[slot as usize].velocity.length_squared());
        speeds.fold(0.0, f32::max).sqrt()
    }

    /// The speed that its pack's head stands for, on average over the particles that are awake.
    pub fn usual_speed(&self) -> f32 {
        let (mut sum, mut count) = (0.0, 0.0);
        for tile in self.awake_tiles() {
            let weight = self.tiles[tile as usize].count as f32;
            (sum, count) = (sum + weight * (2.0 * self.rate(tile).head).sqrt(), count + weight);
        }
        sum / count.max(1.0)
    }

    pub fn mark_published(&mut self) {
        self.tiles.iter_mut().for_each(|tile| tile.is_unpublished = false);
    }

    /// Makes `tiles` fit the slots, with each one that is missing in `pack`, and counts them anew.
    pub(super) fn fit_tiles(&mut self, pack: u32) {
        let count = self.particles.used.div_ceil(TILE);
        self.tiles.resize(count, PackedTile { pack, ..PackedTile::default() });
        for tile in 0..count {
            self.tiles[tile].count = self.occupied_in(&[tile as u32]).count() as u32;
        }
        self.len = self.tiles.iter().map(|tile| tile.count as usize).sum();
        self.running.clear();
        self.is_running = vec![false; count];
        self.index = SpatialIndex::new(&self.particles);
    }
}
