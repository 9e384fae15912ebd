//! The last pass over a tile: the neighbours' pressures, the kick, collisions and the drift.

use super::bodies::Reaction;
use super::lanes::{Lanes, Quad, Vectors, as_motions, inverse_sqrt, load_block, only, store_block};
use super::ring_block::Faces;
use super::rows::Rows;
use super::stress::Tensors;
use super::tile::{BLOCKS_PER_TILE, Block, Substep, Tile, prefetch_block};
use super::values::Values;
use crate::geometry::simd::set_bits;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Motion, TILE};
use fearless_simd::prelude::*;

/// What the cell pass left: for a tile's own blocks, and everyone's pressures and tensors.
pub(super) struct Inputs<'a> {
    pub blocks: &'a [Block],
    pub faces: &'a [Rows<Faces>],
    pub pressures: &'a [f32],
    pub tensors: &'a [Quad],
}

/// The block's force, with that of its neighbours' `pressures` on the `faces`.
#[inline(always)]
pub(super) fn add_pressures<S: Simd>(
    simd: S,
    block: &Block,
    faces: &[Faces],
    pressures: Values,
) -> Vectors<S> {
    let (rings, mut force) = (&block.rings, Vectors::load(simd, &block.force));
    if rings.fits_registers(simd) {
        let cache = rings.cache(simd, pressures);
        for (face, row) in faces.iter().zip(rings.rows()) {
            force = force.plus(Vectors::load(simd, &face.0), cache.permute(&row.0));
        }
    } else {
        for (k, face) in faces[..rings.width()].iter().enumerate() {
            force =
                force.plus(Vectors::load(simd, &face.0), pressures.at(simd, &rings.slots(simd, k)));
        }
    }
    force
}

/// `motions` is the tile's share.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    substep: &Substep,
    Inputs { blocks, faces, pressures, tensors }: Inputs,
    tile: &mut Tile,
    motions: &mut [Motion],
) {
    let Tile { summed, is_near_stress, stress_faces, contacts, reactions, .. } = tile;
    let params = substep.params;
    let (mut stress_faces, mut contacts) = (stress_faces.iter(), contacts.iter().peekable());
    let (low, high) = (params.walls_low + SKIN, params.walls_high - SKIN);

    for index in set_bits((!*summed).into()).take_while(|&index| index < blocks.len()) {
        blocks[index].prefetch(0);
        faces[index].prefetch();
    }
    for (index, (block, motions)) in
        blocks.iter().zip(motions.as_chunks_mut::<BLOCK>().0).enumerate()
    {
        // The tiles come last to first.
        block.prefetch_force(-(BLOCKS_PER_TILE as isize));
        prefetch_block(motions, -(BLOCKS_PER_TILE as isize));
        let rings = &block.rings;
        let mut force = if *summed >> index & 1 == 1 {
            Vectors::load(simd, &block.force)
        } else {
            add_pressures(simd, block, &faces[index], Values { first_slot: 0, values: pressures })
        };
        if is_near_stress[index] {
            for (k, face) in (0..rings.width()).zip(&mut stress_faces) {
                let tensors = Tensors::from_fields(rings.gather_quads(simd, k, tensors));
                force = force - tensors.times(Vectors::load(simd, &face.0));
            }
        }

        let inverse_mass = Lanes::load_array_ref(simd, &block.inverse_mass);
        let is_free = inverse_mass.simd_gt(0.0);
        let (position, before) = as_motions(load_block(simd, motions));
        let acceleration =
            Vectors::splat(simd, params.gravity).plus(force, inverse_mass).only(is_free);
        let dt = Lanes::splat(simd, params.dt);
        let mut velocity = before.plus(acceleration, dt);
        if !substep.boundary.nodes.is_empty() {
            // No kick may carry a particle beyond the range in which it looked for obstacles.
            let closing = before.dot(before).sqrt() + params.obstacle_speed;
            let limit = (closing * 2.0).max((RADIUS - SKIN) / params.dt) - params.obstacle_speed;
            velocity =
                velocity * (limit * inverse_sqrt(velocity.dot(velocity).max(1e-20))).min(1.0);
        }

        let mut step = velocity * dt;

        while let Some(contact) =
            contacts.next_if(|contact| contact.slot as usize % TILE / BLOCK == index)
        {
            let lane = contact.slot as usize % BLOCK;
            let mut own = velocity.lane(lane);
            let mass = block.inverse_mass[lane].abs().recip();
            let displacement =
                contact.collide(&mut own, mass, substep.bodies, params, |cut, momentum| {
                    if cut.body != GROUND {
                        let impulse = cut.normal * momentum;
                        reactions.push(Reaction { body: cut.body, arm: cut.arm, impulse });
                    }
                });
            step.set_lane(lane, displacement);
            velocity.set_lane(lane, own);
        }

        let free = position + step;
        let (x, y) = (free.x.max(low.x).min(high.x), free.y.max(low.y).min(high.y));
        store_block(
            motions,
            [x, y, only(x.simd_eq(free.x), velocity.x), only(y.simd_eq(free.y), velocity.y)],
        );
    }
}
