//! Finding a block's contacts with obstacles, once a cycle.

use super::bodies::wetted_stretch;
use super::contacts::{Contact, Hits, find_pieces, search_range};
use super::cuts::Cuts;
use super::lanes::{Lanes, load};
use super::ring_block::RingBlock;
use super::tile::{Context, Frozen};
use super::wedges::Neighbourhood;
use crate::geometry::simd::set_bits;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Motion};
use fearless_simd::prelude::*;
use glam::Vec2;

/// For this many lanes, one search from their middle is worth trying first.
const FEWEST_TOGETHER: u32 = 4;
/// It serves them only if they are this far beyond their range. A poorer bound on the clearance would
/// shorten the batch.
const TO_SPARE: f32 = 1.0;

/// Gives the lanes that are `due` a new clearance, if all are well over `range` from any obstacle.
fn search_together(
    due: u64,
    motions: &[Motion],
    range: f32,
    context: &Context,
    clearance: &mut [f32; BLOCK],
    scratch: &mut Hits,
) {
    let points = || set_bits(due).map(|lane| motions[lane].position);
    let (low, high) = (points().fold(Vec2::MAX, Vec2::min), points().fold(Vec2::MIN, Vec2::max));
    let (middle, reach) = (low.midpoint(high), 0.5 * low.distance(high) + range + TO_SPARE);
    let (nearest, _) = find_pieces(context.boundary, context.bodies, middle, reach, 0, scratch);
    if scratch.is_empty() {
        set_bits(due)
            .for_each(|lane| clearance[lane] = nearest - middle.distance(motions[lane].position));
    }
}

/// Searches for obstacles from the lanes that have used up their clearance. Returns the drift rate
/// at which each lane is nearing one.
#[inline(always)]
pub(super) fn find_contacts<S: Simd>(
    around: &Neighbourhood<S>,
    context: &Context,
    motions: &[Motion],
    frozen: &mut Frozen,
    lane_hits: &mut [Hits; BLOCK],
    contacts: &mut Vec<Contact>,
) -> Lanes<S> {
    let (simd, params, clearance) = (around.simd, context.params, &mut frozen.clearance);
    let closing = around.velocity.length() + params.obstacle_speed;
    let range = closing.mul_add(2.0 * params.cycle_time, SKIN).max(RADIUS);
    let obstacle_travel = params.obstacle_speed * params.cycle_time;
    frozen.step_limit =
        ((range - (SKIN + obstacle_travel)) * (params.dt / params.cycle_time)).to_array();
    // The force pass takes off the particle's own steps. One pushed out of an obstacle moves
    // farther, but it had a contact and so no clearance to lose.
    *clearance = if context.is_first_cycle {
        [0.0; BLOCK]
    } else {
        (load(simd, clearance) - obstacle_travel).to_array()
    };
    let due = load(simd, clearance).simd_lt(range).to_bitmask();
    if due.count_ones() >= FEWEST_TOGETHER {
        let own = &motions[around.rings.first_slot()..][..BLOCK];
        search_together(due, own, range.reduce_max(), context, clearance, &mut lane_hits[0]);
    }
    for lane in set_bits(load(simd, clearance).simd_lt(range).to_bitmask()) {
        if frozen.inverse_mass[lane] == 0.0 {
            clearance[lane] = f32::MAX;
            continue;
        }
        let slot = around.rings.first_slot() + lane;
        let Motion { position, velocity } = motions[slot];
        let (range, hits) = (search_range(velocity.length(), params), &mut lane_hits[lane]);
        let layers = context.material_of(slot).layers;
        let (nearest, unseen) =
            find_pieces(context.boundary, context.bodies, position, range, layers, hits);
        clearance[lane] = nearest;
        if !hits.is_empty() {
            contacts.push(Contact::new(
                slot as u32,
                position,
                range,
                hits,
                unseen,
                context.bodies,
                params,
            ));
        }
    }
    closing / ((load(simd, clearance) - RADIUS).max(0.0) + 2.0 * STALE_DRIFT)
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
