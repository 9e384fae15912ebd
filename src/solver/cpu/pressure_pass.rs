//! The pass that starts each substep: compression, pressure and stress follow the velocities.

use super::bodies::Reaction;
use super::bodies::{boundary_flow, push_bodies};
use super::contacts::Contact;
use super::faces::{RAW_UNIT, UsualFaces};
use super::kernel::prelude::*;
use super::lanes::{
    Lanes, Mask, Quad, Vectors, as_motions, block_of, from_bits, load, load_block, only,
    store_block,
};
use super::ring_block::RingBlock;
use super::stress::{StressBlock, Tensors};
use super::tile::{AHEAD, BLOCKS_PER_TILE, Block, Context, Frozen, Tile};
use crate::geometry::simd::prefetch_at;
use crate::solver::model::*;
use crate::solver::params::Params;
use crate::solver::particles::{BLOCK, Stress};
use glam::Vec2;
use std::mem::offset_of;

/// A tile's share of the arrays that the pass writes. Those of stress may be empty.
pub(super) struct Outputs<'a> {
    pub pressures: &'a mut [f32],
    pub stresses: &'a mut [Stress],
    pub tensors: &'a mut [Quad],
}

/// What the cell pass has just found, in the first substep of a cycle.
pub(super) struct Measured<S: Simd> {
    /// The compression that the cell's area shows.
    pub compression: Lanes<S>,
    /// Whether it loses its load as soon as it has room, as at the free surface.
    pub follows_area: Mask<S>,
    /// Whether it is under suction already, and whether it may be.
    pub is_sucked: Mask<S>,
    pub may_pull: Mask<S>,
}

/// One block, with its share of its tile's lists.
pub(super) struct Cells<'a, S: Simd> {
    pub index: usize,
    pub block: &'a mut Block,
    pub faces: &'a UsualFaces,
    pub stress: Option<&'a StressBlock>,
    /// The rate at which each area grows, were the bodies still. It is not needed if there is stress.
    pub growth: Lanes<S>,
    /// Empty unless the tile touches a body.
    pub contacts: &'a [Contact],
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    context: &Context,
    motions: &[Quad],
    tile: &mut Tile,
    blocks: &mut [Block],
    faces: &[UsualFaces],
    mut outputs: Outputs,
) {
    // As two short loops, the processor can work on several blocks at once.
    let mut growths = [Lanes::splat(simd, 0.0); BLOCKS_PER_TILE];
    for (index, (block, faces)) in blocks.iter().zip(faces).enumerate() {
        block.prefetch(simd, faces, AHEAD);
        prefetch_at(&block.frozen, offset_of!(Frozen, force));
        if !tile.is_near_stress[index] {
            growths[index] = growth_of(simd, block, faces, motions);
        }
    }
    let mut stress_blocks = tile.stress_blocks.iter();
    let mut contacts = if tile.touches_body { &tile.contacts[..] } else { &[] };
    for (index, (block, faces)) in blocks.iter_mut().zip(faces).enumerate() {
        let end = (block.rings.first_slot() + BLOCK) as u32;
        let own =
            contacts.split_off(..contacts.iter().take_while(|contact| contact.slot < end).count());
        let stress = if tile.is_near_stress[index] { stress_blocks.next() } else { None };
        let cells = Cells {
            index,
            block,
            faces,
            stress,
            growth: growths[index],
            contacts: own.unwrap_or_default(),
        };
        advance(simd, context, motions, cells, None, &mut outputs, &mut tile.reactions);
    }
}

#[inline(always)]
fn velocity_of<S: Simd>(simd: S, rings: &RingBlock, motions: &[Quad]) -> Vectors<S> {
    as_motions(load_block(simd, &motions.as_chunks().0[rings.first_slot() / BLOCK])).1
}

/// As [`Cells::growth`].
#[inline(always)]
fn growth_of<S: Simd>(simd: S, block: &Block, faces: &UsualFaces, motions: &[Quad]) -> Lanes<S> {
    let mut sum = Vectors::splat(simd, Vec2::ZERO);
    block.rings.for_each_velocity(
        simd,
        block.own_faces(faces),
        motions,
        #[inline(always)]
        |face, theirs| {
            sum =
                Vectors { x: face.x.mul_add(theirs.x, sum.x), y: face.y.mul_add(theirs.y, sum.y) };
        },
    );
    let own =
        velocity_of(simd, &block.rings, motions).dot(Vectors::load(simd, &block.frozen.gradient));
    (sum.x + sum.y).mul_add(-RAW_UNIT, own)
}

/// Runs the pass on one block. If it was just `measured`, returns each cell's *gap*: the measured
/// compression less the one that makes its pressure.
#[inline(always)]
pub(super) fn advance<S: Simd>(
    simd: S,
    context: &Context,
    motions: &[Quad],
    cells: Cells<S>,
    measured: Option<Measured<S>>,
    outputs: &mut Outputs,
    reactions: &mut Vec<Reaction>,
) -> Lanes<S> {
    let (params, block) = (context.params, cells.block);
    let origin = Vectors::splat(simd, Vec2::ZERO);
    // Σ Δv ⊗ ∂A/∂x is the velocity gradient, exactly so for a closed cell in a linear flow. Its
    // trace is the rate at which the area grows.
    let mut flow = Tensors { x: origin, y: origin };
    let mut growth = cells.growth;
    if let Some(stress) = cells.stress {
        block.rings.for_each_velocity(
            simd,
            block.own_faces(cells.faces),
            motions,
            #[inline(always)]
            |face, theirs| flow.add_outer(theirs, face),
        );
        let (velocity, unit) =
            (velocity_of(simd, &block.rings, motions), Lanes::splat(simd, -RAW_UNIT));
        let own = stress.own_flow(velocity, Vectors::load(simd, &block.frozen.gradient));
        flow = Tensors { x: own.x.plus(flow.x, unit), y: own.y.plus(flow.y, unit) };
        growth = flow.x.x + flow.y.y;
    }
    if !cells.contacts.is_empty() {
        let mut added = [[0.0; 4]; BLOCK];
        for contact in cells.contacts {
            added[contact.slot as usize % BLOCK] =
                boundary_flow(contact, context.bodies).to_cols_array();
        }
        let added = Tensors::from_fields(load_block(simd, &added));
        (flow.x, flow.y) = (flow.x + added.x, flow.y + added.y);
        growth += added.x.x + added.y.y;
    }

    let frozen = &mut block.frozen;
    let response = load(simd, &frozen.response);
    let mut compression = (growth * response)
        .mul_add(-params.dt, load(simd, &frozen.compression))
        .min(MOST_COMPRESSION)
        .max(-MOST_STRETCH);
    let mut gap = origin.x;
    if let Some(measured) = measured {
        (compression, gap) = reconcile(frozen, compression, growth, measured, params);
    }
    let pressure = pressurise(frozen, compression, growth * response, params);
    let pressures = block_of(outputs.pressures, cells.index);
    pressure.store_array(pressures);
    if let Some(block) = cells.stress {
        let stresses = block_of(outputs.stresses, cells.index);
        let is_slack = pressure.simd_le(load(simd, &frozen.floor) * params.stiffness);
        let (stress, felt) =
            block.advance(load_block(simd, stresses), flow, pressure, is_slack, params);
        store_block(stresses, stress);
        store_block(block_of(outputs.tensors, cells.index), felt.fields());
    }
    for contact in cells.contacts {
        let lane = contact.slot as usize % BLOCK;
        let tensor = cells
            .stress
            .map(|_| glam::Mat2::from_cols_array(&outputs.tensors[cells.index * BLOCK + lane]));
        push_bodies(contact, pressures[lane], tensor, params.dt, reactions);
    }
    gap
}

/// Draws the compression toward what was measured, and sets how much suction the cell may hold.
/// Returns the compression, and the gap that is left for shifting to close.
#[inline(always)]
fn reconcile<S: Simd>(
    frozen: &mut Frozen,
    compression: Lanes<S>,
    growth: Lanes<S>,
    measured: Measured<S>,
    params: &Params,
) -> (Lanes<S>, Lanes<S>) {
    let simd = compression.simd;
    // The positions lead the velocities, and so does the area measured from them.
    let target =
        only(from_bits(simd, frozen.leads), growth).mul_add(params.lead, measured.compression);
    // At the surface a cell loses its load as soon as it has room. It takes one up only through
    // the velocities, so that an overlap that was not seen coming makes no blast.
    let at_surface = compression.max(target.min(compression.max(0.0))).min(target);
    let compression = measured.follows_area.select(at_surface, compression);
    // A crowd with nowhere to go must not build up pressure without end.
    let most_rise = (-compression + OVERLOAD * params.compression).max(0.0);
    let change =
        ((target - compression).min(MOST_GAP).max(-MOST_GAP) * params.relaxation).min(most_rise);
    let compression = compression + change;
    // Stretched too far, the liquid tears and lets go.
    let suction = SUCTION * params.compression;
    let floor = measured.is_sucked.select(
        Lanes::splat(simd, suction),
        (compression + CAVITATION * suction).max(0.0).min(suction),
    );
    frozen.floor = only(measured.may_pull, -floor).to_array();
    (compression, target - compression)
}

/// Stores the `compression`, and returns the pressure.
#[inline(always)]
fn pressurise<S: Simd>(
    frozen: &mut Frozen,
    compression: Lanes<S>,
    growth: Lanes<S>,
    params: &Params,
) -> Lanes<S> {
    let simd = compression.simd;
    let (floor, mean) = (load(simd, &frozen.floor), load(simd, &frozen.mean_compression));
    let excess = compression.max(floor) - mean;
    let mean = excess.mul_add(params.smoothing, mean);
    frozen.mean_compression = mean
        .abs()
        .simd_gt(LEAST_COMPRESSION)
        .select(mean, Lanes::splat(simd, LEAST_COMPRESSION))
        .to_array();
    frozen.compression = only(compression.abs().simd_gt(LEAST_COMPRESSION), compression).to_array();
    let damped =
        growth.mul_add(-RATE_DAMPING * params.dt, excess.mul_add(SOUND_DAMPING, compression));
    damped.max(floor) * params.stiffness
}
