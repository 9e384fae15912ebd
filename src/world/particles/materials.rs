//! A world's materials, and how many particles each has.

use super::material::Material;
use crate::Error;
use crate::solver::model::MAX_MATERIALS;
use crate::world::domain::UNIT_DENSITY;
use crate::world::ids::MaterialId;

pub(crate) struct Materials {
    list: Vec<Material>,
    /// The number of particles of each.
    pub(super) counts: Vec<usize>,
}

impl Materials {
    /// With `water` alone.
    pub(super) fn new(water: Material) -> Self {
        Self { list: vec![water], counts: vec![0] }
    }

    pub fn get(&self, id: MaterialId) -> Result<&Material, Error> {
        self.list.get(id.index()).ok_or_else(|| Error::invalid("material", "is from another world"))
    }

    /// By the index of their ids.
    pub fn list(&self) -> &[Material] {
        &self.list
    }

    pub fn iter(&self) -> impl Iterator<Item = (MaterialId, &Material)> {
        (0..=u8::MAX).map(MaterialId).zip(&self.list)
    }

    pub fn is_present(&self, id: MaterialId) -> bool {
        self.counts[id.index()] > 0
    }

    /// Those that have any particles.
    pub fn present(&self) -> impl Iterator<Item = &Material> {
        self.iter().filter(|&(id, _)| self.is_present(id)).map(|(_, material)| material)
    }

    pub fn find(&self, name: &str) -> Option<MaterialId> {
        self.iter().find(|(_, material)| material.is_named(name)).map(|(id, _)| id)
    }

    /// A material's collision layer, as a bit.
    pub fn layers(&self, id: MaterialId) -> u32 {
        self.get(id).map_or(0, Material::layers)
    }

    /// Of one particle, in solver units.
    pub(super) fn inverse_mass(&self, id: MaterialId) -> f32 {
        UNIT_DENSITY as f32 / self.list[id.index()].density
    }

    pub(super) fn add(&mut self, material: Material) -> Result<MaterialId, Error> {
        self.check(&material, None)?;
        if self.list.len() == MAX_MATERIALS as usize {
            return Err(Error::invalid(
                "material",
                format!("is one too many: a world holds {MAX_MATERIALS}"),
            ));
        }
        self.list.push(material);
        self.counts.push(0);
        Ok(MaterialId((self.list.len() - 1) as u8))
    }

    pub(super) fn replace(&mut self, id: MaterialId, material: Material) -> Result<(), Error> {
        self.check(&material, Some(id))?;
        let old = self.get(id)?;
        if material.kind != old.kind {
            return Err(Error::invalid("kind", format!("of \"{}\" cannot change", old.name)));
        }
        if id == MaterialId::WATER && !material.is_named("water") {
            return Err(Error::invalid("name", "of \"water\" cannot change"));
        }
        self.list[id.index()] = material;
        Ok(())
    }

    fn check(&self, material: &Material, replaces: Option<MaterialId>) -> Result<(), Error> {
        material.validate()?;
        match self.find(&material.name) {
            Some(other) if Some(other) != replaces => {
                Err(Error::invalid("name", format!("\"{}\" is already a material", material.name)))
            }
            _ => Ok(()),
        }
    }
}
