//! Drops too small to resolve, rising through a heavier liquid.
//!
//! A few particles of oil in water are held by their neighbours more firmly than buoyancy pulls
//! them, and would stay an emulsion for ever. So a particle trades places with a heavier one above
//! it, as often as a real drop of its size would rise that far. No cell changes shape, each keeps
//! its momentum, and the energy released is lost as it would be to drag.

use super::editor::Editor;
use super::material::{Material, MaterialKind};
use super::materials::Materials;
use crate::world::domain::WorldDef;

/// A lone drop's speed, in √(g·d·Δρ/ρ), when drag is by inertia.
const DRIFT: f32 = 0.8;
/// Trades are made once in this share of the time that a particle takes to fall a spacing.
const INTERVAL: f64 = 0.5;

/// In m/s, for a drop `size` across.
fn rising_speed(drop: &Material, around: &Material, gravity: f32, size: f32) -> f32 {
    if drop.kind != MaterialKind::Liquid
        || around.kind != MaterialKind::Liquid
        || drop.density >= around.density
    {
        return 0.0;
    }
    let lift = gravity * (1.0 - drop.density / around.density);
    let stokes = lift * size * size / (12.0 * around.viscosity.max(drop.viscosity));
    stokes.min(DRIFT * (lift * size).sqrt())
}

/// The time between rounds of trades: infinite unless liquids of two densities are present.
fn interval(materials: &Materials, def: &WorldDef) -> f64 {
    let mut densities = materials
        .present()
        .filter(|material| material.kind == MaterialKind::Liquid)
        .map(|material| material.density);
    let first = densities.next();
    if densities.all(|density| Some(density) == first) {
        return f64::INFINITY;
    }
    INTERVAL * f64::from(def.spacing / def.gravity.length()).sqrt()
}

/// A drop rises one place a tick at most, so long steps must not make long ticks.
pub(crate) fn longest_creaming_tick(materials: &Materials, def: &WorldDef) -> f64 {
    2.0 * interval(materials, def)
}

impl Editor<'_> {
    pub fn cream(&mut self, span: f64) {
        let def = self.domain.def();
        let (interval, gravity, size) =
            (interval(&self.particles.materials, def), def.gravity, def.spacing);
        let round = (self.now / interval).floor();
        let elapsed = (round - ((self.now - span) / interval).floor()) * interval;
        if elapsed.is_nan() || elapsed == 0.0 {
            return;
        }

        let (particles, up) = (self.engine.particles(), -gravity.normalize());
        let material = |slot: u32| {
            &self.particles.materials.list()[particles.materials[slot as usize] as usize]
        };
        let (mut trades, mut ring) = (Vec::new(), Vec::new());
        for [a, b] in
            self.engine.mesh().edges().filter(|&[a, b]| {
                particles.materials[a as usize] != particles.materials[b as usize]
            })
        {
            let rise = up.dot(particles.position(b) - particles.position(a));
            let (lower, upper) = if rise > 0.0 { (a, b) } else { (b, a) };
            // A particle has about two neighbours above it, which share the chance.
            let chance = rising_speed(material(lower), material(upper), gravity.length(), size)
                * elapsed as f32
                / size
                * rise.abs()
                / 1.7;
            let draw = lottery(round as u64, lower, upper);
            // Liquid in free fall has no pressure, and no buoyancy.
            if draw < chance
                && particles.cells[lower as usize].mean_compression > 0.0
                && self.engine.are_touching(a, b, self.bodies)
            {
                // The flow itself carries a well-resolved interface, which trades would only blur.
                let mut alike = |slot| {
                    self.engine.touching_ring(slot, self.bodies, &mut ring);
                    ring.iter()
                        .filter(|&&other| std::ptr::eq(material(other), material(slot)))
                        .count()
                };
                let alike = alike(lower).min(alike(upper));
                if draw * (1 + alike) as f32 <= chance {
                    trades.push((lower, upper));
                }
            }
        }
        for (lower, upper) in trades {
            let cells = &self.engine.particles().cells;
            let [below, above] = [lower, upper].map(|slot| cells[slot as usize].inverse_mass);
            if below > above && above > 0.0 {
                self.engine.trade(lower, upper);
                self.particles.table.trade_slots(lower, upper);
            }
        }
    }
}

/// A repeatable number from 0 to 1.
fn lottery(round: u64, a: u32, b: u32) -> f32 {
    let mix = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mix(mix(mix(round) ^ (u64::from(a) << 32 | u64::from(b)))) >> 40) as f32 / (1 << 24) as f32
}
