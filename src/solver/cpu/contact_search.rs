//! Finding a block's contacts with obstacles, once a cycle.

use super::bodies::wetted_stretch;
use super::contacts::{Contact, Hit, Hits, keep_nearest};
use super::cuts::Cuts;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, load, only};
use super::nearby::{Sighting, visit_pieces};
use super::ring_block::RingBlock;
use super::tile::{Context, Frozen};
use super::wedges::Neighbourhood;
use crate::geometry::simd::set_bits;
use crate::solver::boundary::Node;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Motion};
use glam::Vec2;

/// Searches for obstacles from the lanes that have used up their clearance, which they had at the
/// positions `before`. Returns the drift rate at which each lane is nearing one.
#[inline(always)]
pub(super) fn find_contacts<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    (frozen, clearance): (&mut Frozen, &mut [f32; BLOCK]),
    before: Vectors<S>,
    lane_hits: &mut [Hits; BLOCK],
    contacts: &mut Vec<Contact>,
) -> Lanes<S> {
    let (simd, params, speed) = (around.simd, context.params, around.velocity.length());
    let closing = speed + params.obstacle_speed;
    // The cell's radius, or two cycles of approach.
    let range = closing.mul_add(2.0 * params.cycle_time, SKIN).max(RADIUS);
    let obstacle_travel = params.obstacle_speed * params.cycle_time;
    frozen.step_limit =
        ((range - (SKIN + obstacle_travel)) * (params.dt / params.cycle_time)).to_array();
    *clearance = if context.is_first_cycle {
        [0.0; BLOCK]
    } else {
        (load(simd, clearance) - (around.position - before).length() - obstacle_travel).to_array()
    };
    let is_occupied = load(simd, &frozen.inverse_mass).abs().simd_gt(0.0);
    let is_due = is_occupied & load(simd, clearance).simd_lt(range);
    if is_due.any_true() {
        let first_slot = around.rings.first_slot();
        let (mut nearest, mut unseen, mut has_hits) =
            (Lanes::splat(simd, f32::MAX), range.to_array(), 0);
        let passed = visit_pieces(
            (context.boundary, context.bodies),
            around.position,
            only(is_due, range),
            0,
            #[inline(always)]
            |Sighting { piece, a, b, distance, .. }| {
                nearest = nearest.min(distance);
                for lane in set_bits((is_due & distance.simd_lt(range)).to_bitmask()) {
                    if piece.stops(context.material_of(first_slot + lane).layers) {
                        if has_hits & 1 << lane == 0 {
                            lane_hits[lane].clear();
                        }
                        has_hits |= 1 << lane;
                        let (a, b, distance) = (a.lane(lane), b.lane(lane), distance[lane]);
                        let Node { radius, body, flags, .. } = *piece;
                        let hit = Hit { a, b, radius, distance, body, flags };
                        unseen[lane] = unseen[lane].min(keep_nearest(&mut lane_hits[lane], hit));
                    }
                }
            },
        );
        // The lanes that were not due have a new bound too, which may be the better one.
        let (known, found) = (load(simd, clearance), nearest.min(passed));
        *clearance = is_due.select(found, found.max(known)).to_array();
        for lane in set_bits(has_hits) {
            let contact = contacts.push_mut(Contact::new((first_slot + lane) as u32, unseen[lane]));
            let position = around.position.lane(lane);
            contact.find_cuts(position, range[lane], &lane_hits[lane], context.bodies, params);
        }
    }
    // The bodies bound a batch by their own speeds.
    only(is_occupied, speed / ((load(simd, clearance) - RADIUS).max(0.0) + 2.0 * STALE_DRIFT))
}

/// Records what a particle will do to the bodies that it touches, throughout the cycle. It has
/// this `weight` and `pressure`.
#[inline(always)]
pub(super) fn freeze_loads<S: Simd>(
    contact: &mut Contact,
    cuts: &Cuts<S>,
    hits: &Hits,
    (rings, motions): (&RingBlock, &[Motion]),
    (weight, pressure): (Vec2, f32),
    context: &Context,
) {
    let (lane, centre) = (contact.slot as usize % BLOCK, motions[contact.slot as usize].position);
    let own_cuts = contact.obstacle_cuts_mut();
    for (k, cut) in own_cuts.iter_mut().enumerate() {
        let plane = cuts.obstacle(k);
        cut.length = plane.high[lane] - plane.low[lane];
        cut.force =
            cut.normal.rotate(Vec2::new(plane.normal_force[lane], plane.tangent_force[lane]));
    }
    for hit in hits.iter().filter(|hit| hit.body != GROUND && hit.distance < RADIUS) {
        let neighbours = rings.ring(lane).map(|slot| motions[slot as usize].position - centre);
        if let Some(cut) = own_cuts.iter_mut().find(|cut| cut.body == hit.body)
            && let Some((stretch, at)) = wetted_stretch(hit, neighbours)
        {
            let arm = centre + at - context.bodies[hit.body as usize].position;
            cut.wetted += stretch.extend(arm.perp_dot(stretch));
            // As `Cuts::add_weight`, but on the true outline.
            cut.force += stretch * weight.dot(at).max(-pressure.abs()).min(pressure.abs());
        }
    }
}
