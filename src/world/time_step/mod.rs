//! From the scene's load to its stiffness, and from that to the lengths of substeps and batches.

mod batching;
mod load;
mod material;
mod stiffness;
mod warning;

pub(crate) use batching::{Drift, Overlap};
pub(crate) use load::{Load, LoadSources};
pub(crate) use stiffness::Substeps;
pub use warning::Warning;

use super::particles::Material;
use super::snapshot::{require, saved};
use crate::Error;
use crate::solver::params::{Coefficients, Params};
use material::ScaledMaterial;
use stiffness::Stiffness;

#[derive(Default)]
pub(crate) struct TimeStep {
    stiffness: Stiffness,
    materials: Vec<ScaledMaterial>,
    // Kept between steps, so that a steady step allocates nothing.
    coefficients: Vec<Coefficients>,
    heads: Vec<f32>,
}

impl TimeStep {
    pub fn stiffness(&self) -> &Stiffness {
        &self.stiffness
    }

    /// Measures the load, and stiffens the liquid to bear it.
    pub fn adapt(&mut self, scene: &LoadSources) -> Load {
        let load = scene.measure(self.stiffness.most_mass, &mut self.heads);
        let (materials, domain) = (scene.particles.materials(), scene.domain);
        self.materials.clear();
        self.materials.extend(materials.iter().map(|(id, material)| {
            ScaledMaterial::new(material, domain.units(), materials.is_present(id))
        }));
        self.stiffness.adapt(
            load,
            &self.materials,
            scene.particles.len(),
            domain.def().compression,
        );
        load
    }

    /// Softens the liquid over `elapsed` seconds, if `load` is far below what it can bear.
    pub fn relax(&mut self, load: Load, elapsed: f32, compression: f32) {
        self.stiffness.relax(load, elapsed, compression);
    }

    /// As of the last [`adapt`](Self::adapt).
    pub fn longest_substep(&self, scene: &LoadSources) -> Substeps {
        self.stiffness.longest_substep(
            &self.materials,
            scene.bodies.least_mass(scene.domain.units()),
            scene.domain.def().compression,
        )
    }

    /// The longest substep if it adapted now, which it does not.
    pub fn preview_substep(&mut self, scene: &LoadSources) -> f64 {
        let before = self.stiffness.clone();
        self.adapt(scene);
        let substep = self.longest_substep(scene).longest;
        self.stiffness = before;
        substep
    }

    /// Fills in the rest of `params` from its `dt`, and returns each material's coefficients.
    pub fn configure(
        &mut self,
        params: &mut Params,
        compression: f32,
        least_body_mass: f32,
    ) -> &[Coefficients] {
        self.stiffness.configure(
            params,
            &self.materials,
            compression,
            least_body_mass,
            &mut self.coefficients,
        );
        &self.coefficients
    }

    /// The speed, in m/s, and the pressure, in pascals, that the scene's load can reach.
    pub fn scales(&self, scene: &LoadSources) -> (f32, f32) {
        let Stiffness { head: known, most_mass, .. } = self.stiffness;
        let mut head = known.max(1.0);
        if known == 0.0 || scene.particles.has_new_groups() {
            // No step has taken this load in yet.
            let load = scene.measure(most_mass, &mut Vec::new());
            head = head.max(load.typical).max(load.added);
        }
        (
            (2.0 * head).sqrt() * scene.domain.def().spacing,
            head * most_mass.max(1e-3) * scene.domain.units().mass() as f32,
        )
    }

    pub fn warnings(&self, scene: &LoadSources) -> Vec<Warning> {
        let units = scene.domain.units();
        let limited = |material: &Material| {
            let scaled = ScaledMaterial::new(material, units, true);
            let used = scaled.young(self.stiffness.bulk_modulus);
            (material.stiffness.is_finite() && used < scaled.modulus).then(|| {
                Warning::StiffnessLimited {
                    material: material.name.clone(),
                    given: material.stiffness,
                    used: used * units.mass() as f32,
                }
            })
        };
        scene.particles.materials().present().filter_map(limited).collect()
    }

    pub fn save(&self) -> saved::Stiffness {
        let Stiffness { head, bulk_modulus, most_mass, least_mass, size } = self.stiffness;
        saved::Stiffness { head, stiffness: bulk_modulus, most_mass, least_mass, size }
    }

    pub fn restore(saved: saved::Stiffness) -> Result<Self, Error> {
        let saved::Stiffness { head, stiffness: bulk_modulus, most_mass, least_mass, size } = saved;
        require(
            [head, bulk_modulus, most_mass].iter().all(|load| (0.0..1e30).contains(load)),
            "the load",
        )?;
        Ok(Self {
            stiffness: Stiffness { head, bulk_modulus, most_mass, least_mass, size },
            ..Self::default()
        })
    }
}
