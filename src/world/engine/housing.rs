//! Finding slots for new particles, in the pack that they appear in or in one of their own.

use super::packs::PackedTile;
use super::state::{Engine, exact};
use crate::solver::particles::{Motion, TILE};
use crate::world::bodies::Bodies;
use glam::{DVec2, Vec2};

/// New particles join the pack of any particle that they can see within this many spacings.
const NEARBY: f32 = 8.0;
/// So many at once may lie anywhere, and so start a pack of their own.
const MANY: usize = TILE / 4;
/// A new tile spoils the order as much as this many new rings, so that a sort comes before vacant
/// slots take much more room than the particles.
const TILE_DISORDER: usize = 4 * TILE;

impl Engine {
    /// Adds particles, which [`link`](Self::link) must then put in the graph. Returns their slots,
    /// in order.
    pub fn house(
        &mut self,
        motions: &[Motion],
        material: u32,
        inverse_mass: f32,
        bodies: &Bodies,
    ) -> Vec<u32> {
        let mut slots = Vec::with_capacity(motions.len());
        let Some(middle) = motions.get(motions.len() / 2) else { return slots };
        let is_few = motions.len() < MANY;
        let mut pack = is_few.then(|| self.pack_for(middle.position, bodies)).flatten();
        let roomy = pack.iter().flat_map(|&pack| self.tiles_of(pack));
        let roomy = roomy.filter(|&tile| self.count_in(&[tile]) < TILE);
        let vacant = roomy.flat_map(|tile| (tile * TILE as u32..).take(TILE)).filter(|&slot| {
            slot as usize >= self.particles.used || !self.particles.is_occupied(slot)
        });
        slots.extend(vacant.take(motions.len()));
        while slots.len() < motions.len() {
            let tile = self.open_tile(pack);
            pack.get_or_insert(tile);
            slots.extend((tile * TILE as u32..).take(TILE.min(motions.len() - slots.len())));
        }

        let end = slots[slots.len() - 1] as usize + 1;
        self.mesh.points.reserve(end.saturating_sub(self.particles.used));
        (self.particles.used..end).for_each(|_| _ = self.mesh.push_point(DVec2::ZERO));
        self.particles.use_slots(end);
        for (&slot, &motion) in slots.iter().zip(motions) {
            self.particles.occupy(slot, motion, material, inverse_mass);
            self.mesh.points[slot as usize] = exact(motion.position);
            self.tiles[slot as usize / TILE].count += 1;
        }
        self.len += slots.len();
        self.sleep.fit(&self.particles);
        slots
    }

    /// The pack that a few particles at `point` belong in, if there is one. While an island runs,
    /// it can only be one of that island's.
    fn pack_for(&self, point: Vec2, bodies: &Bodies) -> Option<u32> {
        let distance = |slot: u32| self.particles.position(slot).distance_squared(point);
        let mut nearest: Option<u32> = None;
        for slot in self.index.within(&self.particles, point - NEARBY, point + NEARBY) {
            if (!self.is_in_island || self.is_running(slot))
                && nearest.is_none_or(|best| distance(slot) < distance(best))
                && !bodies.walls_off(point, self.particles.position(slot))
            {
                nearest = Some(slot);
            }
        }
        // Drops that are scattered about in one step share a pack, or each would take a tile.
        let scattered = || {
            let last = self.tiles.last().filter(|_| !self.is_in_island)?;
            (last.is_new && self.rate(last.pack).head == 0.0).then_some(last.pack)
        };
        nearest.map(|slot| self.pack_of(slot)).or_else(scattered)
    }

    /// Adds an empty tile to `pack`, or as a pack of its own.
    fn open_tile(&mut self, pack: Option<u32>) -> u32 {
        let tile = self.tiles.len() as u32;
        let is_new = pack.is_none_or(|pack| self.rate(pack).head == 0.0);
        self.tiles.push(PackedTile { pack: pack.unwrap_or(tile), is_new, ..PackedTile::default() });
        self.is_running.push(self.is_in_island);
        self.running.extend(self.is_in_island.then_some(tile));
        self.disorder += TILE_DISORDER;
        tile
    }
}
