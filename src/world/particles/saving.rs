//! Materials and the particle table into and out of a snapshot.

use super::material::{Material, MaterialKind, check_colour};
use super::materials::Materials;
use super::matter::Matter;
use super::set::ParticleSet;
use super::table::ParticleTable;
use crate::Error;
use crate::solver::particles::Particles;
use crate::world::domain::Domain;
use crate::world::ids::{GroupId, MaterialId, ParticleId, Registry};
use crate::world::snapshot::{require, saved};
use glam::Vec2;
use std::collections::BTreeMap;

/// The particles' share of a snapshot's state.
pub(crate) struct SavedParticles {
    pub materials: Vec<saved::Material>,
    pub table: saved::ParticleTable,
    pub groups: saved::Registry<usize>,
    pub new_groups: Vec<u64>,
    pub forces: BTreeMap<u64, saved::Vector>,
    pub next_expiry: f64,
}

impl ParticleSet {
    pub fn save(&self) -> SavedParticles {
        SavedParticles {
            materials: self.materials.list().iter().map(save_material).collect(),
            table: self.table.save(),
            groups: self.groups.save(|&count| count),
            new_groups: self.new_groups.iter().map(|group| group.number()).collect(),
            forces: self.forces.iter().map(|(id, &force)| (id.number(), force.into())).collect(),
            next_expiry: self.next_expiry,
        }
    }

    /// Puts the restored materials in their collision layers.
    pub fn restore_layers(&mut self, layers: &[u8]) -> Result<(), Error> {
        (0..=u8::MAX).map(MaterialId).zip(layers).try_for_each(|(id, &layer)| {
            self.materials.replace(id, Material { layer, ..self.materials.get(id)?.clone() })
        })
    }

    /// Checks it against the solver's `slots` too.
    pub fn restore(
        saved: SavedParticles,
        slots: &Particles,
        domain: &Domain,
        now: f64,
    ) -> Result<Self, Error> {
        let mut materials = restore_materials(saved.materials)?;
        let is_known = |&material: &u32| (material as usize) < materials.list().len();
        require(slots.materials.iter().all(is_known), "a particle's material")?;
        let table = ParticleTable::restore(saved.table, slots, domain.units())?;
        table.colours.iter().copied().try_for_each(check_colour)?;

        let (mut sizes, walls) = (BTreeMap::new(), domain.walls_in());
        require(!saved.next_expiry.is_nan(), "a lifetime")?;
        for (record, &material) in table.records.iter().zip(&table.derived.materials) {
            materials.counts[material.index()] += 1;
            record.group().into_iter().for_each(|group| *sizes.entry(group).or_insert(0) += 1);
            require(record.expiry >= saved.next_expiry.max(now - 1e3), "a lifetime")?;
            let inverse_mass = slots.cells[record.slot as usize].inverse_mass.abs();
            require(inverse_mass == materials.inverse_mass(material), "a particle's mass")?;
            let at = slots.position(record.slot);
            let is_inside = |(low, high): (Vec2, Vec2)| at.clamp(low - 1.0, high + 1.0) == at;
            require(walls.is_none_or(is_inside), "a particle's position")?;
        }
        let groups = Registry::restore(saved.groups, Ok)?;
        require(sizes == groups.items, "a group")?;
        let forces = saved.forces.into_iter().map(|(id, force)| {
            Ok((ParticleId(id), domain.units().check_acceleration("a force", force.into())?))
        });
        Ok(Self {
            materials,
            table,
            groups,
            new_groups: saved.new_groups.into_iter().map(GroupId).collect(),
            forces: forces.collect::<Result<_, Error>>()?,
            next_expiry: saved.next_expiry,
        })
    }
}

fn restore_materials(saved: Vec<saved::Material>) -> Result<Materials, Error> {
    let mut all = saved.into_iter().map(restore_material);
    let water =
        all.next().filter(|first| first.kind == MaterialKind::Liquid && first.is_named("water"));
    let water = water.ok_or_else(|| Error::invalid("the first material", "must be water"))?;
    water.validate()?;
    let mut materials = Materials::new(water);
    all.try_for_each(|material| materials.add(material).map(drop))?;
    Ok(materials)
}

fn save_material(material: &Material) -> saved::Material {
    saved::Material {
        name: material.name.clone(),
        kind: match material.kind {
            MaterialKind::Liquid => saved::MaterialKind::Liquid,
            MaterialKind::Solid => saved::MaterialKind::Solid,
            MaterialKind::Granular => saved::MaterialKind::Granular,
        },
        density: material.density,
        colour: material.colour,
        viscosity: material.viscosity,
        surface_tension: material.surface_tension,
        mixing: material.mixing,
        stiffness: material.stiffness,
        breaking_strain: material.breaking_strain,
        friction: material.friction,
    }
}

fn restore_material(saved: saved::Material) -> Material {
    Material {
        name: saved.name,
        kind: match saved.kind {
            saved::MaterialKind::Liquid => MaterialKind::Liquid,
            saved::MaterialKind::Solid => MaterialKind::Solid,
            saved::MaterialKind::Granular => MaterialKind::Granular,
        },
        density: saved.density,
        colour: saved.colour,
        viscosity: saved.viscosity,
        surface_tension: saved.surface_tension,
        mixing: saved.mixing,
        stiffness: saved.stiffness,
        breaking_strain: saved.breaking_strain,
        friction: saved.friction,
        layer: 0,
    }
}

impl Matter {
    pub(crate) fn save(&self) -> saved::Matter {
        let Self { material, velocity, spin, colour, lifetime, user_data } = *self;
        saved::Matter {
            material: material.0,
            velocity: velocity.into(),
            spin,
            colour,
            lifetime,
            user_data,
        }
    }

    /// It is not yet checked.
    pub(crate) fn restore(saved: saved::Matter) -> Self {
        let saved::Matter { material, velocity, spin, colour, lifetime, user_data } = saved;
        Self {
            material: MaterialId(material),
            velocity: velocity.into(),
            spin,
            colour,
            lifetime,
            user_data,
        }
    }
}
