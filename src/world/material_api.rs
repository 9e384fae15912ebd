//! Adding, changing and finding materials.

use super::ids::MaterialId;
use super::material::{Material, MaterialKind};
use super::{World, units};
use crate::Error;
use crate::solver::model::MAX_MATERIALS;

impl World {
    /// Adds a material. A world holds up to 256.
    pub fn add_material(&mut self, material: Material) -> Result<MaterialId, Error> {
        self.check_material(&material, None)?;
        if self.state.materials.len() == MAX_MATERIALS as usize {
            return Err(Error::invalid(
                "material",
                format!("is one too many: a world holds {MAX_MATERIALS}"),
            ));
        }
        self.state.materials.push(material);
        self.population.push(0);
        Ok(MaterialId((self.state.materials.len() - 1) as u8))
    }

    /// Changes a material, water included, for its present particles too. They keep their colours.
    /// Its kind cannot change, nor can the name of water.
    pub fn set_material(&mut self, id: MaterialId, material: Material) -> Result<(), Error> {
        self.check_material(&material, Some(id))?;
        let old = self.material(id)?;
        if material.kind != old.kind {
            return Err(Error::invalid("kind", format!("of \"{}\" cannot change", old.name)));
        }
        if id == MaterialId::WATER && !material.is_named("water") {
            return Err(Error::invalid("name", "of \"water\" cannot change"));
        }
        let is_inviscid = match material.kind {
            MaterialKind::Liquid => material.viscosity == 0.0,
            _ => material.friction == 0.0,
        };
        self.state.materials[id.index()] = material;
        self.wake_all();
        let inverse_mass = self.inverse_mass(id);
        for index in
            (0..self.len()).filter(|&index| self.state.roster.derived.materials[index] == id)
        {
            let slot = self.state.roster.records[index].slot;
            self.engine.core.particles.cells[slot as usize].inverse_mass = inverse_mass;
            // The solver would neither use nor relax the stress of what is no longer viscous.
            if is_inviscid {
                self.engine.core.particles.clear_stress(slot);
            }
            self.engine.mark_edited(slot);
        }
        Ok(())
    }

    fn check_material(
        &self,
        material: &Material,
        replaces: Option<MaterialId>,
    ) -> Result<(), Error> {
        material.validate()?;
        match self.find_material(&material.name) {
            Some(other) if Some(other) != replaces => {
                Err(Error::invalid("name", format!("\"{}\" is already a material", material.name)))
            }
            _ => Ok(()),
        }
    }

    /// A material's settings. It is an error only for an id from another world.
    pub fn material(&self, id: MaterialId) -> Result<&Material, Error> {
        self.state
            .materials
            .get(id.index())
            .ok_or_else(|| Error::invalid("material", "is from another world"))
    }

    /// Every material, water first.
    pub fn materials(&self) -> impl Iterator<Item = (MaterialId, &Material)> {
        (0..=u8::MAX).map(MaterialId).zip(&self.state.materials)
    }

    /// The material with this name, in any letter case.
    pub fn find_material(&self, name: &str) -> Option<MaterialId> {
        self.materials().find(|(_, material)| material.is_named(name)).map(|(id, _)| id)
    }

    pub(super) fn inverse_mass(&self, material: MaterialId) -> f32 {
        units::UNIT_DENSITY as f32 / self.state.materials[material.index()].density
    }
}
