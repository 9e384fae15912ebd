//! Limits that have changed what the caller asked for.

use super::load::LoadSources;
use super::material::ScaledMaterial;
use glam::Vec2;
use std::fmt;

/// A way in which a world differs from what it was given. Show it to whoever made the scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A solid is stiffer than the time step can carry, and acts as a softer one.
    #[non_exhaustive]
    StiffnessLimited {
        /// The material's name.
        material: String,
        /// Its Young's modulus, in pascals.
        given: f32,
        /// The one in use.
        used: f32,
    },
    /// Matter has no way out of a space that is too small for it, and so is squeezed by more than
    /// the world's compression. It takes its area back when it is given room.
    #[non_exhaustive]
    Trapped {
        /// Where it is squeezed most, in metres.
        position: Vec2,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::StiffnessLimited { material, given, used } => write!(
                formatter,
                "\"{material}\" acts with a stiffness of {used:.2e} Pa, not {given:.2e}: the time \
                 step can carry no more at this spacing"
            ),
            Self::Trapped { position: Vec2 { x, y } } => write!(
                formatter,
                "matter near [{x:.2}, {y:.2}] is trapped in too small a space, and is squeezed by \
                 more than the world's compression"
            ),
        }
    }
}

impl LoadSources<'_> {
    pub fn warnings(&self) -> Vec<Warning> {
        self.limited_solids().chain(self.trapped_packs()).collect()
    }

    fn limited_solids(&self) -> impl Iterator<Item = Warning> {
        let (engine, units) = (self.engine, self.domain.units());
        let materials = self.particles.materials();
        let given = materials
            .iter()
            .filter(|(id, own)| materials.is_present(*id) && own.stiffness.is_finite());
        given.filter_map(move |(id, material)| {
            let scaled = ScaledMaterial::new(material, units, true);
            // A stiffer island can carry more.
            (scaled.young(0.0) < scaled.modulus).then_some(())?;
            let is_own =
                |&slot: &u32| engine.particles().materials[slot as usize] as usize == id.index();
            let slots = engine.particles().occupied().filter(is_own);
            let moduli = slots.map(|slot| engine.rate(engine.pack_of(slot)).bulk_modulus);
            let used = scaled.young(moduli.reduce(f32::min)?);
            (used < scaled.modulus).then(|| Warning::StiffnessLimited {
                material: material.name.clone(),
                given: material.stiffness,
                used: used * units.mass() as f32,
            })
        })
    }

    fn trapped_packs(&self) -> impl Iterator<Item = Warning> {
        let (engine, particles) = (self.engine, self.engine.particles());
        let packs = (0..).zip(engine.tiles());
        let trapped = packs.filter(|(tile, own)| own.pack == *tile && own.rate.overload.is_trapped);
        trapped.filter_map(move |(pack, _)| {
            let tiles: Vec<u32> = engine.tiles_of(pack).collect();
            let squeeze = |slot: u32| particles.cells[slot as usize].mean_compression;
            let worst =
                engine.occupied_in(&tiles).max_by(|&a, &b| squeeze(a).total_cmp(&squeeze(b)))?;
            let position = self.domain.units().point_out(particles.position(worst)).as_vec2();
            Some(Warning::Trapped { position })
        })
    }
}
