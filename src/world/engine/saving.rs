//! The solver's arrays and the graph into and out of a snapshot.

use super::backend::Backend;
use super::packs::{Overload, PackedTile, Rate};
use super::state::Engine;
use super::tile_sleep::TileSleep;
use crate::Error;
use crate::delaunay::mesh::Mesh;
use crate::graph::Strategy;
use crate::solver::particles::{BLOCK, Bonds, Cell, Motion, Particles, Stress, TILE};
use crate::world::snapshot::{FARTHEST, FASTEST, MOST_STRAIN, damaged, is_within, require, saved};
use glam::Vec2;
use serde_bytes::ByteBuf;

impl Engine {
    /// Returns its state, then the mesh and the classifier's memory. Those two are only caches.
    pub fn save(&self) -> (saved::Core, [ByteBuf; 2]) {
        let core = saved::Core {
            particles: save_slots(&self.particles),
            disorder: self.disorder,
            sleep: self.sleep.save(),
            tiles: self.tiles.iter().map(save_tile).collect(),
            work: self.work,
        };
        let mut mesh = Vec::new();
        ciborium::into_writer(&self.mesh, &mut mesh).expect("plain data can be written to memory");
        (core, [mesh.into(), self.upkeep.classifier.save().into()])
    }

    /// A cache that cannot be read or does not fit is built afresh.
    pub fn restore(
        core: saved::Core,
        [mesh, classifier]: [ByteBuf; 2],
        bulk_modulus: f32,
        strategy: Strategy,
        backend: &Backend,
    ) -> Result<Self, Error> {
        let particles = restore_slots(core.particles);
        check(&particles, bulk_modulus)
            .and_then(|()| check_tiles(&core.tiles, &particles))
            .map_err(damaged)?;
        let mesh = ciborium::from_reader::<Mesh, _>(&mesh[..]).ok();
        let mut engine = Self::new(particles, mesh, strategy, backend)?;
        engine.sleep = TileSleep::restore(core.sleep, &engine.particles);
        for (tile, saved) in engine.tiles.iter_mut().zip(core.tiles) {
            *tile = PackedTile { count: tile.count, ..restore_tile(saved) };
        }
        // Anything greater has the same effect, and could overflow.
        (engine.disorder, engine.work) =
            (core.disorder.min(usize::MAX / 2), core.work.min(1 << 62));
        engine.upkeep.classifier.restore(&classifier);
        Ok(engine)
    }
}

fn save_tile(tile: &PackedTile) -> saved::Tile {
    let Rate { head, bulk_modulus, drift_rate, is_tangled, overload } = tile.rate;
    let Overload { level: overload, rises, is_trapped } = overload;
    let PackedTile { pack, is_new, .. } = *tile;
    saved::Tile {
        pack,
        is_new,
        head,
        bulk_modulus,
        drift_rate,
        is_tangled,
        overload,
        rises,
        is_trapped,
    }
}

fn restore_tile(tile: saved::Tile) -> PackedTile {
    let saved::Tile { pack, is_new, head, bulk_modulus, drift_rate, is_tangled, .. } = tile;
    let overload =
        Overload { level: tile.overload, rises: tile.rises, is_trapped: tile.is_trapped };
    let rate = Rate { head, bulk_modulus, drift_rate, is_tangled, overload };
    PackedTile { pack, rate, is_new, ..PackedTile::default() }
}

fn check_tiles(tiles: &[saved::Tile], particles: &Particles) -> Result<(), Error> {
    require(tiles.len() == particles.used.div_ceil(TILE), "an array's length")?;
    for tile in tiles {
        let first = tiles.get(tile.pack as usize);
        require(first.is_some_and(|first| first.pack == tile.pack), "a tile's pack")?;
        require((0.0..1e3 * FASTEST).contains(&tile.drift_rate), "the drift rate")?;
        let is_sound = [tile.head, tile.bulk_modulus].iter().all(|load| (0.0..1e30).contains(load))
            && tile.overload.is_finite();
        require(is_sound, "the load")?;
    }
    Ok(())
}

fn convert<A: Copy, B>(records: &[A], convert: impl Fn(A) -> B) -> Vec<B> {
    records.iter().copied().map(convert).collect()
}

fn save_slots(all: &Particles) -> saved::Slots {
    saved::Slots {
        used: all.used,
        motions: convert(&all.motions, |Motion { position, velocity }| saved::Motion {
            position: position.into(),
            velocity: velocity.into(),
        }),
        cells: convert(
            &all.cells,
            |Cell { compression, mean_compression, inverse_mass, pressure }| saved::Cell {
                compression,
                mean_compression,
                inverse_mass,
                pressure,
            },
        ),
        has_stress_and_bonds: all.has_stress_and_bonds,
        stresses: convert(&all.stresses, |Stress { xx, yy, xy, padding }| saved::Stress {
            xx,
            yy,
            xy,
            padding,
        }),
        bonds: convert(&all.bonds, |Bonds { partners, lengths, vibration }| saved::Bonds {
            partners,
            lengths,
            vibration: vibration.into(),
        }),
        materials: all.materials.clone(),
    }
}

fn restore_slots(all: saved::Slots) -> Particles {
    Particles {
        used: all.used,
        motions: convert(&all.motions, |saved::Motion { position, velocity }| Motion {
            position: position.into(),
            velocity: velocity.into(),
        }),
        cells: convert(
            &all.cells,
            |saved::Cell { compression, mean_compression, inverse_mass, pressure }| Cell {
                compression,
                mean_compression,
                inverse_mass,
                pressure,
            },
        ),
        has_stress_and_bonds: all.has_stress_and_bonds,
        stresses: convert(&all.stresses, |saved::Stress { xx, yy, xy, padding }| Stress {
            xx,
            yy,
            xy,
            padding,
        }),
        bonds: convert(&all.bonds, |saved::Bonds { partners, lengths, vibration }| Bonds {
            partners,
            lengths,
            vibration: vibration.into(),
        }),
        materials: all.materials,
    }
}

fn check(all: &Particles, bulk_modulus: f32) -> Result<(), Error> {
    let lengths = [all.cells.len(), all.stresses.len(), all.bonds.len(), all.materials.len()];
    let optional = if all.has_stress_and_bonds { all.capacity() } else { 0 };
    let is_padded = all.used.checked_next_multiple_of(BLOCK) == Some(all.capacity());
    require(
        is_padded && lengths == [all.capacity(), optional, optional, all.capacity()],
        "an array's length",
    )?;
    let most_stress = MOST_STRAIN * bulk_modulus;
    for slot in 0..all.capacity() {
        let (motion, cell, stress) = (all.motions[slot], all.cells[slot], all.stress(slot));
        let is_in_range =
            is_within(motion.position, FARTHEST) && is_within(motion.velocity, FASTEST);
        require(is_in_range, "a particle's motion")?;
        let is_sound = is_within(Vec2::new(cell.compression, cell.mean_compression), 4.0)
            && cell.pressure.is_finite()
            && (slot < all.used || cell.inverse_mass == 0.0);
        require(is_sound, "a particle's cell")?;
        let parts = [stress.xx, stress.yy, stress.xy];
        require(parts.iter().all(|part| part.abs() <= most_stress), "a particle's stress")?;
        let bonds = all.bonds_of(slot);
        require(is_within(bonds.vibration, FASTEST), "a particle's motion")?;
        for (partner, length) in bonds.partners.into_iter().zip(bonds.lengths) {
            let is_sound = (partner as usize) < all.used
                && (length == 0.0 || ((0.1..4.0).contains(&length) && all.is_occupied(partner)));
            require(is_sound, "a bond")?;
        }
    }
    Ok(())
}
