//! What each lane's material brings to a cycle.

use super::contacts::Contact;
use super::cuts::Cuts;
use super::faces::FaceRow;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Quad, Vectors, Words, load, only, transpose};
use super::ring_block::RingBlock;
use super::stress::{Rheology, StressBlock};
use super::tile::Context;
use super::wedges::Neighbourhood;
use super::{adhesion, tension};
use crate::geometry::simd::set_bits;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Bonds, Cell};
use fearless_simd::u32x16;
use glam::Vec2;

/// [`LIQUID`], [`GRANULAR`] or [`SOLID`].
#[inline(always)]
pub(super) fn kinds<S: Simd>(around: &Neighbourhood<S>, context: &Context) -> Words<S> {
    if context.params.has_stress | context.params.bond_steps == 0 {
        return u32x16::splat(around.simd.token(), LIQUID);
    }
    coefficients(around, context, 0)[3].to_bits()
}

/// Freezes what the stress needs of a block, and adds friction to the cuts' forces. `cells` and
/// `bonds` are everyone's, and `pressure` is the block's as the last cycle left it.
#[inline(always)]
pub(super) fn freeze_stress<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    (cells, bonds): (&[Cell], &[Bonds]),
    own_faces: &[FaceRow],
    cuts: &mut Cuts<S>,
    pressure: Lanes<S>,
) -> StressBlock {
    let [keep, gain, friction, kind] = coefficients(around, context, 0);
    let kind = kind.to_bits();
    let is_active = feels_friction(around, cuts, kind, bonds);
    let rheology = Rheology { keep, gain, friction, is_liquid: kind.simd_eq(LIQUID), is_active };
    let excess = excess_pressure(around, context, cells, own_faces, kind, pressure);
    StressBlock::new(around, own_faces, cuts, rheology, excess, context.params)
}

/// The lanes with a neighbour of another liquid density. Grains and solids count as having none.
#[inline(always)]
pub(super) fn find_interfaces<S: Simd>(simd: S, rings: &RingBlock, context: &Context) -> Mask<S> {
    let mut contrast = Lanes::splat(simd, 0.0);
    if context.params.has_interfaces != 0 {
        let own = load(simd, &context.liquid_masses.as_chunks().0[rings.first_slot() / BLOCK]);
        rings.for_each_value(
            simd,
            context.liquid_masses,
            #[inline(always)]
            |_, theirs| contrast = contrast.max((theirs - own).abs()),
        );
    }
    contrast.simd_gt(0.0)
}

/// The force of surface tension, and of that between liquids. This spoils the cuts' faces.
#[inline(always)]
pub(super) fn tension_force<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    cuts: &mut Cuts<S>,
    contacts: &mut [Contact],
    is_at_interface: Mask<S>,
) -> Vectors<S> {
    let (params, mut force) = (context.params, Vectors::splat(around.simd, Vec2::ZERO));
    if params.has_tension != 0 {
        let [tension, ..] = coefficients(around, context, 1);
        if tension.simd_gt(0.0).any_true() {
            force = tension::surface_pull(around, cuts, context) * tension;
            if !cuts.is_empty() {
                force = force + adhesion::force(cuts, contacts, tension, params);
            }
        }
    }
    if params.interface_tension > 0.0 && is_at_interface.any_true() {
        let tension = Lanes::splat(around.simd, params.interface_tension);
        force = force.plus(tension::interface_pull(around, cuts, context), tension);
    }
    force
}

/// Whether the block or any neighbour is of a material that carries stress.
#[inline(always)]
pub(super) fn is_near_stress<S: Simd>(simd: S, rings: &RingBlock, context: &Context) -> bool {
    let has_stress = |material: u32| context.coefficients[material as usize].gain > 0.0;
    let own = u32x16::load_array_ref(
        simd.token(),
        &context.materials.as_chunks().0[rings.first_slot() / BLOCK],
    );
    // Most blocks are of one material all round, and need only one look at the table.
    let (first, mut is_near) = (own[0], has_stress(own[0]));
    if !is_near {
        is_near = set_bits((!own.simd_eq(first)).to_bitmask()).any(|lane| has_stress(own[lane]));
        rings.for_each_value(
            simd,
            bytemuck::cast_slice(context.materials),
            #[inline(always)]
            |_, theirs| {
                let theirs = theirs.to_bits();
                for lane in set_bits((!theirs.simd_eq(first)).to_bitmask()) {
                    is_near |= has_stress(theirs[lane]);
                }
            },
        );
    }
    is_near
}

/// A solid's bonds carry its shear. Friction is for where it touches a boundary, and for debris.
#[inline(always)]
fn feels_friction<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &Cuts<S>,
    kind: Words<S>,
    bonds: &[Bonds],
) -> Mask<S> {
    let mut counts = [0.0; BLOCK];
    for lane in set_bits(kind.simd_eq(SOLID).to_bitmask()) {
        counts[lane] = bonds[around.rings.first_slot() + lane].intact().count() as f32;
    }
    let mut is_active = load(around.simd, &counts).simd_lt(2.0);
    for cut in cuts.iter() {
        is_active |= cut.high.simd_gt(cut.low);
    }
    is_active
}

/// How far a grain's `pressure` is above that of the liquid that it touches; huge if it is dry.
#[inline(always)]
fn excess_pressure<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    cells: &[Cell],
    faces: &[FaceRow],
    kind: Words<S>,
    pressure: Lanes<S>,
) -> Lanes<S> {
    let (simd, is_grain) = (around.simd, kind.simd_eq(GRANULAR));
    let (zero, dry) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1e30));
    if context.params.has_wet_grains == 0 || !is_grain.any_true() {
        return dry;
    }
    let (mut sum, mut wetted) = (zero, zero);
    for (k, face) in faces.iter().enumerate() {
        let slots = around.rings.slots(simd, k);
        let kinds = u32x16::from_fn(
            simd.token(),
            #[inline(always)]
            |lane| context.material_of(slots[lane] as usize).kind,
        );
        let weight = only(kinds.simd_eq(LIQUID), face.load(simd).length());
        let [.., theirs] = around.rings.gather_quads(simd, k, bytemuck::cast_slice(cells));
        (sum, wetted) = (weight.mul_add(theirs, sum), wetted + weight);
    }
    (is_grain & wetted.simd_gt(0.01)).select(pressure - sum / wetted.max(0.01), dry)
}

/// The fields in one 16-byte `row` of each lane's material's `Coefficients`.
#[inline(always)]
fn coefficients<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    row: usize,
) -> [Lanes<S>; 4] {
    let table: &[[Quad; 3]] = bytemuck::cast_slice(context.coefficients);
    let materials = &context.materials[around.rings.first_slot()..][..BLOCK];
    transpose(
        around.simd,
        #[inline(always)]
        |lane| &table[materials[lane] as usize][row],
    )
}
