//! Adding, changing and finding materials.

use super::world::World;
use crate::Error;
use crate::world::ids::MaterialId;
use crate::world::particles::Material;

impl World {
    /// Adds a material. A world holds up to 256.
    pub fn add_material(&mut self, material: Material) -> Result<MaterialId, Error> {
        self.particles.add_material(material)
    }

    /// Changes a material, water included, for its present particles too. They keep their colours.
    /// Its kind cannot change, nor can the name of water.
    pub fn set_material(&mut self, id: MaterialId, material: Material) -> Result<(), Error> {
        self.editor().set_material(id, material)
    }

    /// A material's settings. It is an error only for an id from another world.
    pub fn material(&self, id: MaterialId) -> Result<&Material, Error> {
        self.particles.materials().get(id)
    }

    /// Every material, water first.
    pub fn materials(&self) -> impl Iterator<Item = (MaterialId, &Material)> {
        self.particles.materials().iter()
    }

    /// The material with this name, in any letter case.
    pub fn find_material(&self, name: &str) -> Option<MaterialId> {
        self.particles.materials().find(name)
    }
}
