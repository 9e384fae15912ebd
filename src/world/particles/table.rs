//! The particles as the caller sees them: dense lists in SI units, whose order does not change
//! when the solver sorts its slots.

use super::material::Colour;
use crate::Error;
use crate::parallel::parallel_for_large;
use crate::solver::particles::Particles;
use crate::world::domain::Units;
use crate::world::ids::{GroupId, Id, MAX_CREATED, MaterialId, ParticleId};
use crate::world::snapshot::{require, saved};
use glam::Vec2;
use hashbrown::HashTable;
use rayon::prelude::*;

/// Fewer particles than this are copied out before another thread could help.
const LEAST_COPIES: usize = 4096;

const NO_GROUP: u64 = u64::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    id: u64,
    group: u64,
    pub user_data: u64,
    /// The world's time at which the particle goes.
    pub expiry: f64,
    pub slot: u32,
}

impl Record {
    pub fn group(&self) -> Option<GroupId> {
        (self.group != NO_GROUP).then_some(GroupId(self.group))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ParticleTable {
    created: u64,
    pub(super) records: Vec<Record>,
    pub(super) colours: Vec<Colour>,
    pub(super) derived: Derived,
}

/// What follows from the records and the solver's arrays.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derived {
    pub ids: Vec<ParticleId>,
    pub materials: Vec<MaterialId>,
    pub positions: Vec<Vec2>,
    pub velocities: Vec<Vec2>,
    pub pressures: Vec<f32>,
    /// It stores only indices, and compares their `ids`: a map would take over three times the room.
    index_of_id: HashTable<u32>,
    index_of_slot: Vec<u32>,
}

fn hash(id: ParticleId) -> u64 {
    let spread = id.0.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    spread ^ spread >> 32
}

impl ParticleTable {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    pub fn colours(&self) -> &[Colour] {
        &self.colours
    }

    pub fn derived(&self) -> &Derived {
        &self.derived
    }

    pub fn index(&self, id: ParticleId) -> Result<usize, Error> {
        let Derived { index_of_id, ids, .. } = &self.derived;
        let found = index_of_id.find(hash(id), |&index| ids[index as usize] == id);
        found.map(|&index| index as usize).ok_or_else(ParticleId::stale)
    }

    pub fn slot(&self, id: ParticleId) -> Result<u32, Error> {
        Ok(self.records[self.index(id)?].slot)
    }

    pub fn index_of_slot(&self, slot: u32) -> usize {
        self.derived.index_of_slot[slot as usize] as usize
    }

    pub fn id_of_slot(&self, slot: u32) -> ParticleId {
        self.derived.ids[self.index_of_slot(slot)]
    }

    /// Makes room for `count` more, so that a large fill does not leave the lists up to twice too long.
    pub fn reserve(&mut self, count: usize) {
        let Derived { ids, materials, positions, velocities, pressures, index_of_slot, .. } =
            &mut self.derived;
        self.records.reserve(count);
        self.colours.reserve(count);
        ids.reserve(count);
        materials.reserve(count);
        positions.reserve(count);
        velocities.reserve(count);
        pressures.reserve(count);
        index_of_slot.reserve((ids.len() + count).saturating_sub(index_of_slot.len()));
    }

    /// Lists the particle in `slot`. Its place and speed are blank until [`refresh`](Self::refresh).
    pub fn add(
        &mut self,
        slot: u32,
        material: MaterialId,
        group: Option<GroupId>,
        colour: Colour,
        expiry: f64,
        user_data: u64,
    ) -> usize {
        let group = group.map_or(NO_GROUP, GroupId::number);
        let record = Record { id: self.created, group, user_data, expiry, slot };
        self.created += 1;
        self.records.push(record);
        self.colours.push(colour);
        self.derived.add(&record, material);
        self.records.len() - 1
    }

    /// The last particle takes the place of the one removed.
    pub fn remove(&mut self, index: usize) -> Record {
        let derived = &mut self.derived;
        let hashed = hash(derived.ids.swap_remove(index));
        if let Ok(entry) = derived.index_of_id.find_entry(hashed, |&own| own as usize == index) {
            entry.remove();
        }
        derived.materials.swap_remove(index);
        derived.positions.swap_remove(index);
        derived.velocities.swap_remove(index);
        derived.pressures.swap_remove(index);
        self.colours.swap_remove(index);
        let removed = self.records.swap_remove(index);
        if let Some(moved) = self.records.get(index) {
            let was_last = |&own: &u32| own as usize == self.records.len();
            if let Some(own) = derived.index_of_id.find_mut(hash(ParticleId(moved.id)), was_last) {
                *own = index as u32;
            }
            derived.index_of_slot[moved.slot as usize] = index as u32;
        }
        removed
    }

    pub fn rename_slots(&mut self, new_slot: &[u32]) {
        let end = new_slot.iter().max().map_or(0, |&last| last as usize + 1);
        self.derived.index_of_slot.resize(end, 0);
        for (index, record) in (0..).zip(&mut self.records) {
            record.slot = new_slot[record.slot as usize];
            self.derived.index_of_slot[record.slot as usize] = index;
        }
    }

    /// Copies one particle's state out of the solver's arrays.
    #[inline]
    pub fn refresh(&mut self, index: usize, particles: &Particles, units: &Units) {
        let Derived { positions, velocities, pressures, .. } = &mut self.derived;
        (positions[index], velocities[index], pressures[index]) =
            state_of(self.records[index].slot, particles, units);
    }

    pub fn refresh_all(&mut self, particles: &Particles, units: &Units) {
        let Derived { positions, velocities, pressures, .. } = &mut self.derived;
        let chunks = (
            self.records.par_chunks(LEAST_COPIES),
            positions.par_chunks_mut(LEAST_COPIES),
            velocities.par_chunks_mut(LEAST_COPIES),
            pressures.par_chunks_mut(LEAST_COPIES),
        );
        parallel_for_large(
            chunks.into_par_iter(),
            |(records, positions, velocities, pressures)| {
                let units = &{ *units };
                let copies = records.iter().zip(positions).zip(velocities).zip(pressures);
                for (((record, position), velocity), pressure) in copies {
                    (*position, *velocity, *pressure) = state_of(record.slot, particles, units);
                }
            },
        );
    }

    pub fn save(&self) -> saved::ParticleTable {
        let save = |&Record { id, group, user_data, expiry, slot }| saved::Record {
            id,
            group,
            user_data,
            expiry,
            slot,
            padding: 0,
        };
        saved::ParticleTable {
            created: self.created,
            records: self.records.iter().map(save).collect(),
            colours: self.colours.clone(),
        }
    }

    pub fn restore(
        saved: saved::ParticleTable,
        particles: &Particles,
        units: &Units,
    ) -> Result<Self, Error> {
        let saved::ParticleTable { created, records, colours } = saved;
        let mut slots: Vec<u32> = records.iter().map(|record| record.slot).collect();
        slots.sort_unstable();
        let is_sound = created < MAX_CREATED
            && colours.len() == records.len()
            && slots.into_iter().eq(particles.occupied());
        require(is_sound, "the list of particles")?;
        let mut table = Self { created, colours, ..Self::default() };
        for saved::Record { id, group, user_data, expiry, slot, .. } in records {
            require(id < created && table.index(ParticleId(id)).is_err(), "the list of particles")?;
            let record = Record { id, group, user_data, expiry, slot };
            table.records.push(record);
            table.derived.add(&record, MaterialId(particles.materials[slot as usize] as u8));
            table.refresh(table.len() - 1, particles, units);
        }
        Ok(table)
    }
}

/// A particle's position, velocity and pressure, in the caller's units.
#[inline]
fn state_of(slot: u32, particles: &Particles, units: &Units) -> (Vec2, Vec2, f32) {
    let (motion, cell) = (particles.motions[slot as usize], particles.cells[slot as usize]);
    let position = units.point_out(motion.position).as_vec2();
    (position, units.vector_out(motion.velocity), cell.pressure * units.mass() as f32)
}

impl Derived {
    fn add(&mut self, record: &Record, material: MaterialId) {
        let index = self.ids.len() as u32;
        self.ids.push(ParticleId(record.id));
        self.materials.push(material);
        self.positions.push(Vec2::ZERO);
        self.velocities.push(Vec2::ZERO);
        self.pressures.push(0.0);
        let hash_of = |&index: &u32| hash(self.ids[index as usize]);
        self.index_of_id.insert_unique(hash_of(&index), index, hash_of);
        self.index_of_slot.resize(self.index_of_slot.len().max(record.slot as usize + 1), 0);
        self.index_of_slot[record.slot as usize] = index;
    }
}
