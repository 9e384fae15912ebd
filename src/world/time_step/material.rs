//! A material in solver units, and how much of its stiffness the time step can carry.

use crate::solver::model::{GRANULAR, LIQUID, SOLID};
use crate::solver::params::{Coefficients, Params};
use crate::world::domain::{UNIT_DENSITY, Units};
use crate::world::particles::{Material, MaterialKind};

/// The shear modulus behind viscosity and friction, as a share of the bulk modulus.
const SHEAR: f32 = 0.25;
/// Sound crosses the hardest solid at this many spacings a second...
const HARDEST_SOUND: f32 = 10_000.0;
/// ...or its Young's modulus is this many bulk moduli, if that is more.
pub(super) const HARDEST: f32 = 8.0;

/// In a viscous liquid the viscosity on noise is at least this share of the liquid's own. A cell's
/// stress cannot see neighbours that move in a zigzag.
const VISCOUS_DRAG: f32 = 0.18;
/// A bond's dashpot, as a share of √(k·m).
const BOND_DAMPING: f32 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(super) struct ScaledMaterial {
    pub kind: MaterialKind,
    pub mass: f32,
    pub viscosity: f32,
    pub tension: f32,
    pub modulus: f32,
    pub breaking_strain: f32,
    pub friction: f32,
    pub layers: u32,
    pub is_present: bool,
}

impl ScaledMaterial {
    pub fn new(material: &Material, units: &Units, is_present: bool) -> Self {
        let mass = f64::from(material.density) / UNIT_DENSITY;
        let when =
            |kind, value: f64| if material.kind == kind { value.min(1e30) as f32 } else { 0.0 };
        Self {
            kind: material.kind,
            mass: mass as f32,
            viscosity: when(
                MaterialKind::Liquid,
                mass * f64::from(material.viscosity) / units.spacing.powi(2),
            ),
            tension: when(
                MaterialKind::Liquid,
                f64::from(material.surface_tension) / units.force(),
            ),
            modulus: when(MaterialKind::Solid, f64::from(material.stiffness) / units.mass()),
            breaking_strain: material.breaking_strain.min(1e6),
            friction: material.friction.min(1.0),
            layers: material.layers(),
            is_present,
        }
    }

    /// Young's modulus, as far as the time step allows.
    pub fn young(&self, stiffness: f32) -> f32 {
        // A brittle solid's strength is its modulus times its breaking strain. One with no stiffness
        // given stays soft enough for the scene's own loads to break it.
        let is_brittle = self.modulus >= 1e30 && self.breaking_strain < 1e6;
        let hardest = if is_brittle { 0.0 } else { self.mass * HARDEST_SOUND * HARDEST_SOUND };
        self.modulus.min(hardest.max(HARDEST * stiffness))
    }

    /// Its share of `params`.
    pub fn coefficients(&self, params: &Params) -> Coefficients {
        let shear = self.shear(params.stiffness, params.dt);
        let spring = 0.75f32.sqrt() * self.young(params.stiffness);
        let (kind, keep) = match self.kind {
            MaterialKind::Liquid => (LIQUID, shear / (SHEAR * params.stiffness)),
            MaterialKind::Granular => (GRANULAR, 1.0),
            MaterialKind::Solid => (SOLID, 1.0),
        };
        Coefficients {
            keep,
            gain: 2.0 * shear * params.dt,
            friction: self.friction,
            kind,
            tension: self.tension,
            spring,
            dashpot: BOND_DAMPING * (spring * self.mass).sqrt(),
            breaking_strain: self.breaking_strain,
            liquid_mass: if kind == LIQUID { self.mass } else { 0.0 },
            drag: params.drag.max(VISCOUS_DRAG * self.viscosity),
            layers: self.layers,
            padding: 0,
        }
    }

    /// The shear modulus that shows in one substep of `dt`.
    pub fn shear(&self, stiffness: f32, dt: f32) -> f32 {
        let elastic = SHEAR * stiffness;
        match self.kind {
            MaterialKind::Liquid if self.viscosity == 0.0 => 0.0,
            MaterialKind::Liquid => elastic / (1.0 + elastic * dt / self.viscosity),
            _ if self.friction > 0.0 => elastic,
            _ => 0.0,
        }
    }
}
