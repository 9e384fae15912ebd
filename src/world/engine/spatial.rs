//! Boxes around runs of slots. The slots are spatially sorted, so the boxes are small and a
//! search can pass over most of them.

use crate::geometry::simd::set_bits;
use crate::solver::particles::{Motion, Particles, TILE};
use crate::world::bounds::Bounds;
use glam::Vec2;

const RUN: usize = 32;
const RUNS_PER_TILE: usize = TILE / RUN;
const TILES_PER_GROUP: usize = 16;

#[derive(Debug, Default)]
pub(crate) struct SpatialIndex {
    runs: Vec<[Bounds; RUNS_PER_TILE]>,
    tiles: Vec<Bounds>,
    groups: Vec<Bounds>,
}

fn around(boxes: &[Bounds]) -> Bounds {
    boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union)
}

fn passes(bounds: &Bounds, enters: impl Fn(&Bounds) -> bool) -> bool {
    bounds.low.x <= bounds.high.x && enters(bounds)
}

impl SpatialIndex {
    pub fn new(particles: &Particles) -> Self {
        let (mut index, count) = (Self::default(), particles.used.div_ceil(TILE));
        index.refresh(particles, &(0..count as u32).collect::<Vec<_>>());
        index
    }

    fn cover(&mut self, tiles: usize) {
        if tiles > self.tiles.len() {
            self.runs.resize(tiles, [Bounds::EMPTY; RUNS_PER_TILE]);
            self.tiles.resize(tiles, Bounds::EMPTY);
            self.groups.resize(tiles.div_ceil(TILES_PER_GROUP), Bounds::EMPTY);
        }
    }

    /// Follows the particles of `tiles`, which are in order.
    pub fn refresh(&mut self, particles: &Particles, tiles: &[u32]) {
        self.cover(particles.used.div_ceil(TILE));
        for tiles in tiles.chunk_by(|a, b| a / TILES_PER_GROUP as u32 == b / TILES_PER_GROUP as u32)
        {
            for tile in tiles.iter().map(|&tile| tile as usize) {
                let (motions, cells) = (&particles.motions, &particles.cells);
                let runs = motions[tile * TILE..].chunks(RUN).zip(cells[tile * TILE..].chunks(RUN));
                for (bounds, (motions, cells)) in self.runs[tile].iter_mut().zip(runs) {
                    let slots = motions.iter().zip(cells);
                    let occupied = slots.filter(|(_, cell)| cell.inverse_mass != 0.0);
                    *bounds = occupied.fold(Bounds::EMPTY, |all, (motion, _)| {
                        all.union(Bounds { low: motion.position, high: motion.position })
                    });
                }
                self.tiles[tile] = around(&self.runs[tile]);
            }
            let group = tiles[0] as usize / TILES_PER_GROUP;
            let members = self.tiles.chunks(TILES_PER_GROUP).nth(group);
            self.groups[group] = around(members.unwrap_or_default());
        }
    }

    /// The tiles, in order, whose bounds pass `enters`.
    pub fn search_tiles<'a>(
        &'a self,
        enters: impl Fn(&Bounds) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = u32> + 'a {
        (0..self.groups.len())
            .filter(move |&group| passes(&self.groups[group], enters))
            .flat_map(|group| (group * TILES_PER_GROUP..self.tiles.len()).take(TILES_PER_GROUP))
            .filter(move |&tile| passes(&self.tiles[tile], enters))
            .map(|tile| tile as u32)
    }

    fn runs_in<'a>(
        &'a self,
        tile: u32,
        enters: impl Fn(&Bounds) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = usize> + 'a {
        let runs = (tile as usize * RUNS_PER_TILE..).zip(&self.runs[tile as usize]);
        runs.filter(move |(_, bounds)| passes(bounds, enters)).map(|(run, _)| run)
    }

    /// The occupied slots, in order, of each of a tile's runs whose bounds pass `enters`.
    pub fn search_in<'a>(
        &'a self,
        tile: u32,
        particles: &'a Particles,
        enters: impl Fn(&Bounds) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = u32> + 'a {
        self.runs_in(tile, enters)
            .flat_map(|run| (run * RUN) as u32..particles.used.min((run + 1) * RUN) as u32)
            .filter(|&slot| particles.is_occupied(slot))
    }

    /// Likewise in all the tiles.
    pub fn search<'a>(
        &'a self,
        particles: &'a Particles,
        enters: impl Fn(&Bounds) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = u32> + 'a {
        self.search_tiles(enters).flat_map(move |tile| self.search_in(tile, particles, enters))
    }

    /// The slots whose particles are in the box `low`..`high`.
    pub fn within<'a>(
        &'a self,
        particles: &'a Particles,
        low: Vec2,
        high: Vec2,
    ) -> impl Iterator<Item = u32> + 'a {
        let enters = move |bounds: &Bounds| bounds.overlaps(low, high);
        let runs = self.search_tiles(enters).flat_map(move |tile| self.runs_in(tile, enters));
        runs.flat_map(move |run| {
            let (first, mut inside) = (run * RUN, 0);
            let slots = particles.motions[first..particles.used.max(first)].iter().take(RUN);
            for (at, Motion { position, .. }) in slots.enumerate() {
                inside |= u64::from((position.cmpge(low) & position.cmple(high)).all()) << at;
            }
            set_bits(inside).map(move |at| (first + at) as u32)
        })
        .filter(|&slot| particles.is_occupied(slot))
    }

    /// Bounds the particles of `tiles`.
    pub fn bounds_of(&self, tiles: &[u32]) -> Bounds {
        tiles.iter().map(|&tile| self.tiles[tile as usize]).fold(Bounds::EMPTY, Bounds::union)
    }
}
