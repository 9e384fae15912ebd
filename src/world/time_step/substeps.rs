//! The longest substep and cycle that an island can take.

use super::load::Load;
use super::material::ScaledMaterial;
use super::stiffness::Stiffness;
use crate::solver::model::*;

/// A substep, in the time that sound takes to cross a spacing.
const COURANT: f32 = 0.95;
/// A cycle, in substeps of plain liquid, in the smallest scenes and from a size of `LARGE` on. In a
/// small one a particle's own weight is a large share of the load, and a longer cycle would simmer.
const CYCLE: [f32; 2] = [5.0, 7.0];
const LARGE: f32 = 80.0;
/// With the load of fewer spacings of depth than this, a cycle is a substep shorter still.
const SHALLOW: f32 = 12.0;
/// In a softer liquid than the default, the pressure on the frozen faces is greater beside the bulk
/// modulus. A cycle then shortens, and relaxes less, as this power of the compression.
const SOFTNESS: f32 = 0.35;
/// The default compression.
const FIRM: f32 = 0.02;
/// Flow is *lively* if its rms speed is over this share of √head. Long steps stir liquid at about half
/// of that, which would keep calm water awake, but is lost in a lively flow.
const LIVELY: f32 = 0.045;
/// There a substep is this long. Much more would need softer cells than regular ones.
const LIVELY_COURANT: f32 = 1.2;
/// A cycle is then up to this many times as long...
const LIVELY_CYCLE: f32 = 1.45;
/// ...and less so as the pressure rises, until it is no longer at this many times the `compression`.
const PRESSED: f32 = 1.6;
/// Liquid softer than the game preset's is never given longer steps.
const SOFTEST_LIVELY: f32 = 0.08;
/// In calm liquid that is soft a cycle shortens again, by up to this share, so that it sleeps.
const SOFT_AND_CALM: f32 = 0.4;
/// A shear modulus under this share of the bulk modulus leaves a liquid as steady as plain water.
const SLIGHT_SHEAR: f32 = 0.02;
/// The spring constant that a cycle allows for at the surface, over the surface tension.
const SURFACE_SPRING: f32 = 25.0;
/// The most steps that bonds take in a substep.
const MOST_BOND_STEPS: f32 = 32.0;

/// 1 at the default `compression` or less, and lower in a softer liquid.
pub(super) fn firmness(compression: f32) -> f32 {
    libm::powf(FIRM / compression, SOFTNESS).min(1.0)
}

/// The limits that stability puts on substeps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Substeps {
    /// In seconds.
    pub longest: f64,
    /// The most that may share one measurement of the cells.
    pub to_a_cycle: f64,
}

impl Substeps {
    /// `least_body_mass` is the least mass that any free body has for each spacing of its outline.
    pub(super) fn new(
        stiffness: &Stiffness,
        materials: &[ScaledMaterial],
        least_body_mass: f32,
        compression: f32,
        load: Load,
    ) -> Self {
        let Stiffness { head, bulk_modulus, least_mass, size, gravity, .. } = *stiffness;
        let acoustic = COURANT / stiffness.sound_speed();
        let present = || materials.iter().filter(|material| material.is_present);
        let shear = present()
            .map(|material| {
                // A longer relaxation time shows as a shorter substep would.
                let shear_in = |dt| material.shear(bulk_modulus, dt);
                0.5 * (shear_in(0.6 * acoustic) + shear_in(0.6 * acoustic / BULK_VISCOSITY))
            })
            .fold(0.0, f32::max);
        // Stress has no margin for longer steps: a heap of sand would creep.
        let is_lively = load.stir > LIVELY * LIVELY * head
            && shear < SLIGHT_SHEAR * bulk_modulus
            && compression <= SOFTEST_LIVELY;

        let (modulus, courant) =
            (bulk_modulus + 3.0 * shear, if is_lively { LIVELY_COURANT } else { COURANT });
        let of_cells = courant * (least_mass / modulus).sqrt();
        let of_bodies = COURANT * (3.0 * least_body_mass / modulus).sqrt();
        let tension = present().map(|material| material.tension).fold(0.0, f32::max);
        let capillary = (least_mass / (SURFACE_SPRING * tension)).sqrt();
        let of_bonds = MOST_BOND_STEPS * stiffness.bond_step(materials);
        let substep = of_cells.min(of_bodies).min(capillary).min(of_bonds);

        let length = CYCLE[0] + (CYCLE[1] - CYCLE[0]) * (size / LARGE).min(1.0).powi(2)
            - f32::from(head < SHALLOW * gravity);
        let stretch = if is_lively {
            let room = PRESSED * compression / load.squeeze.max(LEAST_COMPRESSION);
            room.sqrt().clamp(1.0, LIVELY_CYCLE)
        } else {
            firmness(compression).max(1.0 - SOFT_AND_CALM)
        };
        let cycle =
            (length * stretch * firmness(compression) * acoustic.min(of_bonds)).min(capillary);
        // Measuring the cells costs several substeps, so a short cycle is worth filling to its end, and
        // so is one that nearly holds another. Calm liquid sleeps sooner without that.
        let count = cycle / substep;
        let count = if count < 3.0 {
            count.ceil()
        } else {
            (count + if is_lively { 0.5 } else { 1e-3 }).floor()
        };
        let count = count.min(2.0 * CYCLE[0]);
        Self { longest: substep.min(cycle / count).into(), to_a_cycle: count.into() }
    }
}
