//! The pass that ends each substep: the kick, collisions and the drift.

use super::bodies::strike;
use super::faces::{Faces, RAW_UNIT, UsualFaces};
use super::kernel::prelude::*;
use super::lanes::{
    Lanes, Quad, Vectors, as_motions, block_of, from_bits, load, load_block, only, store_block,
};
use super::rows::USUAL_WIDTH;
use super::stress::Tensors;
use super::tile::{AHEAD, BLOCKS_PER_TILE, Block, Context, Frozen, Tile};
use super::{noise, surface};
use crate::geometry::simd::prefetch_at;
use crate::solver::model::*;
use std::mem::offset_of;

use crate::solver::particles::{BLOCK, Cell, Motion, TILE};
use glam::Vec2;

/// What the passes before left, for every particle.
pub(super) struct Inputs<'a> {
    pub pressures: &'a [f32],
    pub tensors: &'a [Quad],
    /// In a cycle's first substep: the motions as it began, and each cell's strain rate and gap.
    pub starts_and_fits: Option<[&'a [Quad]; 2]>,
}

/// A tile's share of the arrays.
pub(super) struct Outputs<'a> {
    pub blocks: &'a [Block],
    pub motions: &'a mut [Motion],
    /// Empty but in a cycle's last substep.
    pub cells: &'a mut [Cell],
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    context: &Context,
    inputs: &Inputs,
    tile: &mut Tile,
    faces: &[UsualFaces],
    outputs: Outputs,
) {
    let params = &{ *context.params };
    let mut stress_blocks = tile.stress_blocks.iter();
    let mut contacts = tile.contacts.iter_mut().peekable();
    let (low, high) = (params.walls_low + SKIN, params.walls_high - SKIN);
    let (dt, origin) = (Lanes::splat(simd, params.dt), Vectors::splat(simd, Vec2::ZERO));

    // As several short loops, the processor can work on several blocks at once.
    let blocks =
        || outputs.blocks.iter().zip(faces).map(|(block, usual)| (block, block.their_faces(usual)));
    let mut forces = [origin; BLOCKS_PER_TILE];
    for (index, ((block, faces), force)) in blocks().zip(&mut forces).enumerate() {
        // The tiles are taken backwards, and the blocks in each forwards.
        let wraps = index as isize + AHEAD >= BLOCKS_PER_TILE as isize;
        block.prefetch(
            simd,
            faces.usual,
            AHEAD - if wraps { 2 * BLOCKS_PER_TILE as isize } else { 0 },
        );
        prefetch_at(&block.frozen.gradient, size_of::<Frozen>() - offset_of!(Frozen, gradient));
        *force = block.rings.sum_over(simd, faces, inputs.pressures);
    }
    let mut smoothing = None;
    if let Some(tables) = inputs.starts_and_fits {
        let all = smoothing.insert([(origin, origin); BLOCKS_PER_TILE]);
        for (((block, faces), own), is_near_stress) in blocks().zip(all).zip(tile.is_near_stress) {
            *own = if is_near_stress {
                smooth::<S, true>(simd, context, block, faces, tables)
            } else {
                smooth::<S, false>(simd, context, block, faces, tables)
            };
        }
    }

    for (index, (block, faces)) in blocks().enumerate() {
        let (frozen, rings) = (&block.frozen, &block.rings);
        let at = rings.first_slot() / BLOCK;
        let (pressure, gradient) = (
            load(simd, &inputs.pressures.as_chunks().0[at]),
            Vectors::load(simd, &frozen.gradient),
        );
        let mut force = Vectors::load(simd, &frozen.force).plus(gradient, pressure) + forces[index];
        if tile.is_near_stress[index]
            && let Some(stress) = stress_blocks.next()
        {
            let own = Tensors::from_fields(load_block(simd, &inputs.tensors.as_chunks().0[at]));
            force = force + stress.own_force(own, gradient);
            let (tensors, mut sum) = (rings.records(simd, inputs.tensors), origin);
            for (k, face) in faces.iter().enumerate() {
                sum = sum + Tensors::from_fields(tensors.row(k)).times(face.raw(simd));
            }
            force = force.plus(sum, Lanes::splat(simd, -RAW_UNIT));
        }

        let inverse_mass = load(simd, &frozen.inverse_mass);
        let is_free = inverse_mass.simd_gt(0.0);
        let motions = block_of(outputs.motions, index);
        let (position, mut velocity) = as_motions(load_block(simd, motions));
        let mut shift = origin;
        if let Some(all) = &smoothing {
            let (impulse, own_shift) = all[index];
            (velocity, shift) =
                (velocity.plus(impulse, inverse_mass.max(0.0)), own_shift.only(is_free));
        }
        let acceleration =
            Vectors::splat(simd, params.gravity).plus(force, inverse_mass).only(is_free);
        velocity = velocity.plus(acceleration, dt);
        let lead = only(from_bits(simd, frozen.leads), Lanes::splat(simd, params.lead));
        let mut step = shift
            .plus(velocity.plus(acceleration, lead), dt)
            .only(from_bits(simd, frozen.is_loose));
        if !context.boundary.nodes.is_empty() {
            let limit = load(simd, &frozen.step_limit);
            if step.dot(step).simd_gt(limit * limit).any_true() {
                step = step * (limit / step.length().max(limit));
            }
        }
        while let Some(contact) =
            contacts.next_if(|contact| contact.slot as usize % TILE / BLOCK == index)
        {
            let lane = contact.slot as usize % BLOCK;
            if frozen.is_loose >> lane & 1 == 1 {
                let (mut own_step, mut own_velocity) = (step.lane(lane), velocity.lane(lane));
                let mass = frozen.inverse_mass[lane].abs().recip();
                contact.collide(
                    &mut own_step,
                    &mut own_velocity,
                    mass,
                    context.bodies,
                    params.dt,
                    |cut, momentum| strike(cut, momentum, &mut tile.reactions),
                );
                step.set_lane(lane, own_step);
                velocity.set_lane(lane, own_velocity);
            }
        }

        let free = position + step;
        let (x, y) = (free.x.max(low.x).min(high.x), free.y.max(low.y).min(high.y));
        store_block(
            motions,
            [x, y, only(x.simd_eq(free.x), velocity.x), only(y.simd_eq(free.y), velocity.y)],
        );
        if !outputs.cells.is_empty() {
            let mean = surface::with_flag(
                load(simd, &frozen.mean_compression),
                from_bits(simd, frozen.is_enclosed),
            );
            let cell = [load(simd, &frozen.compression), mean, inverse_mass, pressure];
            store_block(block_of(outputs.cells, index), cell);
        }
    }
}

/// Returns a cycle's impulse of the viscosity on noise, and its shift.
///
/// The shift moves a particle, and leaves its velocity alone, as a pressure equal to the cells'
/// gaps would push it. That evens out the packing with no force for the flow to work against.
#[inline(always)]
fn smooth<S: Simd, const IS_NEAR_STRESS: bool>(
    simd: S,
    context: &Context,
    block: &Block,
    faces: Faces,
    [starts, fits]: [&[Quad]; 2],
) -> (Vectors<S>, Vectors<S>) {
    let params = &{ *context.params };
    let (frozen, rings) = (&block.frozen, &block.rings);
    let at = rings.first_slot() / BLOCK;
    let (position, velocity) = as_motions(load_block(simd, &starts.as_chunks().0[at]));
    let [xx, xy, yy, gap] = load_block(simd, &fits.as_chunks().0[at]);
    let (starts, fits) = (rings.records(simd, starts), rings.records(simd, fits));
    let [mut impulse, mut push] = [Vectors::splat(simd, Vec2::ZERO); 2];
    let own_drag = if IS_NEAR_STRESS {
        drags_of(simd, context, rings.own_slots())
    } else {
        Lanes::splat(simd, params.drag)
    };
    // As two loops, each of which gathers one record, the work fits the registers.
    let mut pairs = [[position.x; 3]; USUAL_WIDTH];
    for (chunk, faces) in faces.chunks(USUAL_WIDTH).enumerate() {
        let rows = (chunk * USUAL_WIDTH..).zip(faces);
        for ((k, _), pair) in rows.clone().zip(&mut pairs) {
            let (their_position, their_velocity) = as_motions(starts.row(k));
            let offset = their_position - position;
            *pair = [offset.x, offset.y, (velocity - their_velocity).dot(offset)];
        }
        for ((k, face), &[x, y, closing]) in rows.zip(&pairs) {
            let (face, offset, other) = (face.raw(simd), Vectors { x, y }, fits.row(k));
            push = push.plus(face, other[3]);
            let strain = [xx + other[0], xy + other[1], yy + other[2]];
            let excess = noise::predicted(strain, offset).mul_add(-0.5, closing);
            let inverse_d_squared = offset.dot(offset).max(COINCIDENT_SQUARED).recip();
            let aspect = (face.dot(offset) * inverse_d_squared * (-2.0 * RAW_UNIT)).max(0.0);
            let drag = if IS_NEAR_STRESS {
                own_drag.min(drags_of(simd, context, rings.slots(simd, k)))
            } else {
                own_drag
            };
            let damping = noise::damping(params, drag, aspect, closing, excess);
            impulse = impulse.plus(offset, -damping * excess * inverse_d_squared);
        }
    }
    let push =
        (Vectors::load(simd, &frozen.gradient) * gap).plus(push, Lanes::splat(simd, RAW_UNIT));
    let shift = Vectors::load(simd, &block.opening.shift)
        .plus(push, Lanes::splat(simd, SHIFT * params.shift_share));
    (impulse, shift.at_most(Lanes::splat(simd, MOST_SHIFT * params.shift_share)))
}

#[inline(always)]
fn drags_of<S: Simd>(simd: S, context: &Context, slots: [u32; BLOCK]) -> Lanes<S> {
    Lanes::from_fn(
        simd,
        #[inline(always)]
        |lane| context.material_of(slots[lane] as usize).drag,
    )
}
