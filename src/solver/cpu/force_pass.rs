//! The last pass over a tile: the neighbours' pressures, the kick, collisions and the drift.

use super::bodies::Reaction;
use super::lanes::{Lanes, Quad, Vectors, as_motions, inverse_sqrt, load_block, only, store_block};
use super::stress::Tensors;
use super::tile::{Substep, Tile};
use crate::geometry::simd::prefetch;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Motion};
use fearless_simd::prelude::*;

/// `motions` is the tile's share; `pressures` and `tensors` are everyone's.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    substep: &Substep,
    pressures: &[f32],
    tensors: &[Quad],
    tile: &mut Tile,
    motions: &mut [Motion],
) {
    let Tile { blocks, faces, stress_faces, contacts, reactions, .. } = tile;
    let params = substep.params;
    let (mut faces, mut contacts) = (faces.iter(), contacts.iter().peekable());
    let mut stress_faces = stress_faces.iter();
    let (low, high) = (params.walls_low + SKIN, params.walls_high - SKIN);

    for (index, (block, motions)) in
        blocks.iter().zip(motions.as_chunks_mut::<BLOCK>().0).enumerate()
    {
        if let Some(next) = blocks.get(index + 1) {
            next.prefetch();
            prefetch(&faces.as_slice()[block.rings.width()..][..next.rings.width()]);
            prefetch(motions);
        }
        let mut force = Vectors::load(simd, &block.force);
        let (rings, rows) = (&block.rings, (0..block.rings.width()).zip(&mut faces));
        if rings.has_deck(simd) {
            let deck = rings.deck(simd, pressures);
            for (k, face) in rows {
                force = force.plus(Vectors::load(simd, &face.0), deck.deal(rings.places(k)));
            }
        } else {
            for (k, face) in rows {
                force = force.plus(Vectors::load(simd, &face.0), rings.gather(simd, k, pressures));
            }
        }
        if block.is_near_stress {
            for (k, face) in (0..block.rings.width()).zip(&mut stress_faces) {
                force = force
                    - Tensors::from_fields(block.rings.gather_quads(simd, k, tensors))
                        .times(Vectors::load(simd, &face.0));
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
        let end = (block.rings.first_slot() + BLOCK) as u32;
        while let Some(contact) = contacts.next_if(|contact| contact.slot < end) {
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
