//! From an island's load to its stiffness, and from that to the solver's parameters.
//!
//! The *head* is the most energy per unit of mass that the liquid has to stop: g·h + v²/2. A bulk
//! modulus of ρ·head/compression lets it shrink by `compression` under that load.

use super::load::Load;
use super::material::{HARDEST, ScaledMaterial};
use super::substeps::firmness;
use crate::solver::params::{Coefficients, Params};
use crate::world::particles::MaterialKind;

/// The viscosity on noise, as a share of the acoustic impedance.
const DRAG: f32 = 0.025;
/// A cell's compression relaxes toward its measured one at this many times the flow's own rate...
const RELAXATION: f32 = 3.0;
/// ...but by no more than this share in a cycle. It would outrun the shift, and a small pond simmer.
const MOST_RELAXATION: f32 = 0.08;
/// Strain slower than this share of the flow's rate is damped as noise. Real ripples die in boundary
/// layers that are thinner than a particle; without this, ours would keep a pond awake for minutes.
const SLOW: f32 = 0.05;
/// The tension between liquids is their difference in weight times the square of this length.
const CAPILLARY_LENGTH: f32 = 1.0;
/// The core repulsion's spring constant over the pressure at the scene's deepest. Much weaker, and
/// that pressure could press particles into clumps.
const CORE_OVER_LOAD: f32 = 2.5;
/// That constant's least and greatest share of the bulk modulus. More would shorten the substep.
const CORE_RANGE: [f32; 2] = [0.05, 0.4];
/// The core repulsion lets go of pairs that part at this share of the speed of sound.
const RELEASE_SPEED: f32 = 0.02;
/// The mean compression looks back this share of the time that sound takes to cross the scene.
const MEMORY: f32 = 0.5;
/// However light the load, the bulk modulus is enough for solids to touch firmly: it suits one
/// whose sound moves at up to this many spacings a second.
const FIRM_SOUND: f32 = 500.0;
/// In the time that sound takes to cross a spacing: a cycle this long makes a full shift.
const FULL_SHIFT_TIME: f32 = 3.0;
/// A change that is spread over this many crossing times makes no splash.
const SETTLING: f32 = 3.0;
/// Beyond this, the free bodies must be resting on something else than so few particles.
const MOST_SLUGGISH: f32 = 16.0;
/// The head of a world in which nothing moves or weighs.
const LEAST_HEAD: f32 = 0.5;
/// Far above that of the fastest speed allowed, and far below what would overflow.
pub(super) const MOST_HEAD: f32 = 1e20;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stiffness {
    pub head: f32,
    pub bulk_modulus: f32,
    /// The mean strength of gravity with the fields.
    pub gravity: f32,
    /// The heaviest and lightest particle, and the size of the scene in spacings.
    pub most_mass: f32,
    pub(super) least_mass: f32,
    pub(super) size: f32,
    /// How many times as slowly the island settles for the free bodies that it has to move.
    pub(super) sluggishness: f32,
}

impl Stiffness {
    /// Takes in what an island of `count` particles is made of, and the mass of its free bodies.
    pub(super) fn take_in(&mut self, materials: &[ScaledMaterial], count: usize, body_mass: f32) {
        let masses = materials.iter().filter(|own| own.is_present).map(|material| material.mass);
        self.most_mass = masses.clone().reduce(f32::max).unwrap_or(1.0);
        self.least_mass = masses.fold(self.most_mass, f32::min);
        self.size = (count as f32).sqrt().max(4.0);
        let burden = if count > 0 { body_mass / (count as f32 * self.most_mass) } else { 0.0 };
        self.sluggishness = (1.0 + burden).sqrt().min(MOST_SLUGGISH);
    }

    /// Raises the head to the load, if it is well short.
    pub(super) fn follow(&mut self, load: Load) {
        // Each rise costs a pass over the particles, so small ones wait and then overshoot.
        let demand =
            load.sudden.max(if load.typical > 1.5 * self.head { load.typical } else { 0.0 });
        if demand > self.head {
            self.head = demand.max(1.25 * self.head);
        }
        self.head = self.head.clamp(LEAST_HEAD, MOST_HEAD);
    }

    /// Sets the bulk modulus for the head.
    pub(super) fn stiffen(&mut self, materials: &[ScaledMaterial], compression: f32) {
        let present = || materials.iter().filter(|material| material.is_present);
        let least_stiffness = |material: &ScaledMaterial| {
            let solid = material.modulus.min(material.mass * FIRM_SOUND * FIRM_SOUND) / HARDEST;
            // The smallest drop, of radius 1, is under a pressure of σ.
            solid.max(material.tension / compression)
        };
        self.bulk_modulus =
            present().map(least_stiffness).fold(self.most_mass * self.head / compression, f32::max);
    }

    /// Lets the head fall over `elapsed` seconds, no lower than `floor`.
    pub(super) fn relax(&mut self, floor: f32, elapsed: f32, compression: f32) {
        if floor < self.head {
            self.head = (self.head
                * libm::expf(-elapsed / (SETTLING * self.crossing_time(compression))))
            .max(floor);
        }
    }

    /// In the lightest material, in spacings a second.
    pub fn sound_speed(&self) -> f32 {
        (self.bulk_modulus / self.least_mass).sqrt()
    }

    /// The time in which its load's own speed crosses the island. Area that came back any faster
    /// than in this would throw a heavy lid off.
    pub(super) fn crossing_time(&self, compression: f32) -> f32 {
        self.sluggishness * self.size / (self.bulk_modulus * compression / self.most_mass).sqrt()
    }

    /// The longest stable step of the bonds.
    pub(super) fn bond_step(&self, materials: &[ScaledMaterial]) -> f32 {
        let present = materials.iter().filter(|material| material.is_present);
        let sound_squared = present
            .map(|material| material.young(self.bulk_modulus) / material.mass)
            .fold(0.0, f32::max);
        // A bonded lattice's fastest mode has ω² = 5.2·E/m. Its dashpots lower the limit on ω·dt
        // from 2 to 1.77, which makes the factor 1.66; the rest is for strained lattices.
        (2.0 * sound_squared).sqrt().recip()
    }

    /// Fills in the parameters that depend on the materials and the time step.
    pub(super) fn configure(
        &self,
        params: &mut Params,
        materials: &[ScaledMaterial],
        compression: f32,
        least_body_mass: f32,
        coefficients: &mut Vec<Coefficients>,
    ) {
        let (dt, stiffness, sound) = (params.dt, self.bulk_modulus, self.sound_speed());
        // The reciprocal of the time in which the load's own speed crosses the scene.
        let flow_rate = (stiffness * compression / self.most_mass).sqrt() / self.size;
        params.stiffness = stiffness;
        params.drag = DRAG * self.least_mass * sound;
        // The core's force is held through a cycle, which bounds how stiff it may be.
        let core = (CORE_OVER_LOAD * compression).clamp(CORE_RANGE[0], CORE_RANGE[1]) * stiffness;
        params.core = core.min(self.least_mass / params.cycle_time.powi(2));
        params.cut_mass = self.least_mass.min(3.0 * least_body_mass);
        params.lead = 0.5 * (params.cycle_time - dt);
        params.least_mass = self.least_mass;
        params.release = 1.0 / (RELEASE_SPEED * sound);
        params.relaxation = (RELAXATION * params.cycle_time / self.crossing_time(compression))
            .min(MOST_RELAXATION * firmness(compression));
        params.compression = compression;
        params.least_strain = SLOW * flow_rate;
        let liquids = materials
            .iter()
            .filter(|material| material.is_present && material.kind == MaterialKind::Liquid);
        let masses = liquids.map(|liquid| liquid.mass);
        let contrast = masses.clone().fold(0.0, f32::max) - masses.fold(self.most_mass, f32::min);
        params.interface_tension = CAPILLARY_LENGTH.powi(2) * contrast.max(0.0) * self.gravity;
        params.shift_share = (params.cycle_time * sound / FULL_SHIFT_TIME).min(1.0);
        params.smoothing = dt * (stiffness / self.most_mass).sqrt() / (MEMORY * self.size);

        coefficients.clear();
        for material in materials {
            let shear = material.shear(stiffness, dt);
            coefficients.push(material.coefficients(params));
            params.has_stress |= u32::from(material.is_present && shear > 0.0);
            params.has_tension |= u32::from(material.is_present && material.tension > 0.0);
        }
        let has =
            |kind| materials.iter().any(|material| material.is_present && material.kind == kind);
        let has_other_kinds = has(MaterialKind::Granular) || has(MaterialKind::Solid);
        params.has_interfaces =
            u32::from(contrast > 0.0 || (has(MaterialKind::Liquid) && has_other_kinds));
        params.has_wet_grains = u32::from(has(MaterialKind::Granular) && has(MaterialKind::Liquid));
        if has(MaterialKind::Solid) {
            params.bond_steps = (dt / self.bond_step(materials)).ceil().max(1.0) as u32;
        }
    }
}
