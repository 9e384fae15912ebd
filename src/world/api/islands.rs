//! Showing the islands.

use super::world::World;
use glam::Vec2;

/// A body of matter that has its own stiffness, substep and sleep. See [`World::islands`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Island {
    /// The number of its particles.
    pub particles: usize,
    /// The lowest and highest corner of their centres, in metres.
    pub bounds: (Vec2, Vec2),
    /// In pascals. Its substep shortens with the square root of this. Zero before its first step.
    pub bulk_modulus: f32,
    /// Whether it is at rest, and so costs nothing to step.
    pub is_asleep: bool,
}

impl World {
    /// The separate bodies of matter, in no lasting order.
    ///
    /// Islands merge before they touch, and split some time after they have parted. Those that a
    /// rigid body links run together while it does, but are listed apart.
    pub fn islands(&self) -> Vec<Island> {
        let (engine, units) = (&self.engine, self.domain.units());
        let (numbers, mut islands) = (self.island_numbers(), Vec::<Island>::new());
        for (tile, own) in (0..).zip(engine.tiles()).filter(|(_, own)| own.count > 0) {
            let bounds = engine.index().bounds_of(&[tile]);
            let [low, high] = [bounds.low, bounds.high].map(|at| units.point_out(at).as_vec2());
            let number = numbers[own.pack as usize];
            if number == islands.len() {
                let bulk_modulus = engine.rate(tile).bulk_modulus * units.mass() as f32;
                islands.push(Island {
                    particles: 0,
                    bounds: (low, high),
                    bulk_modulus,
                    is_asleep: true,
                });
            }
            let island = &mut islands[number];
            island.particles += own.count as usize;
            island.bounds = (island.bounds.0.min(low), island.bounds.1.max(high));
            island.is_asleep &= engine.tile_sleep().states()[tile as usize].is_asleep;
        }
        islands
    }

    /// For every particle, its island's place in [`islands`](Self::islands).
    pub fn particle_islands(&self) -> Vec<usize> {
        let (numbers, records) = (self.island_numbers(), self.particles.table().records());
        records.iter().map(|record| numbers[self.engine.pack_of(record.slot) as usize]).collect()
    }

    /// For each pack that has particles, its place among them.
    fn island_numbers(&self) -> Vec<usize> {
        let (mut numbers, mut count) = (vec![usize::MAX; self.engine.tiles().len()], 0);
        for tile in self.engine.tiles().iter().filter(|tile| tile.count > 0) {
            if numbers[tile.pack as usize] == usize::MAX {
                numbers[tile.pack as usize] = count;
                count += 1;
            }
        }
        numbers
    }
}
