//! The pass that starts each cycle: everything that reads the neighbours' positions.

use super::bodies::wetted_stretch;
use super::contacts::{Contact, Hits, find_pieces, search_range};
use super::cuts::Cuts;
use super::lanes::{
    Lanes, Mask, Quad, Vectors, block_of, load, load_block, only, store_block, transpose,
};
use super::noise::{self, StrainFit};
use super::pressure_pass::{self, Cells, Measured};
use super::report::Report;
use super::ring_block::{Faces, RingBlock};
use super::stress::{Rheology, StressBlock};
use super::tile::{Block, BlockFaces, Context, Frozen, Tile};
use super::wedges::{Neighbourhood, Wedges};
use super::{cells, surface, tension};
use crate::geometry::simd::set_bits;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Bonds, Cell, Motion};
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec2;

/// Every particle's state as the cycle begins.
pub(super) struct Inputs<'a> {
    pub motions: &'a [Motion],
    pub cells: &'a [Cell],
    /// Empty if there are none.
    pub bonds: &'a [Bonds],
}

/// A tile's share of the arrays that the pass writes.
pub(super) struct Outputs<'a> {
    pub blocks: &'a mut [Block],
    pub faces: &'a mut [BlockFaces],
    /// For the first force pass: a copy of the motions, and each cell's strain rate and gap.
    pub starts: &'a mut [Motion],
    pub fits: &'a mut [Quad],
    pub pressure: pressure_pass::Outputs<'a>,
}

/// Also runs the first substep's pressure pass, while each block is in the cache.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    context: &Context,
    inputs: &Inputs,
    tile: &mut Tile,
    wedges: &mut Vec<Wedges>,
    mut outputs: Outputs,
) {
    let (params, motions) = (context.params, inputs.motions);
    tile.contacts.clear();
    tile.stress_blocks.clear();
    tile.touches_body = false;
    let mut cuts = Cuts::new();
    let mut lane_hits: [Hits; BLOCK] = Default::default();
    let zero = Lanes::splat(simd, 0.0);
    let mut drift_rate = zero;

    for (index, (block, faces)) in outputs.blocks.iter_mut().zip(outputs.faces).enumerate() {
        let Block { frozen, rings } = block;
        let first_slot = rings.first_slot();
        if rings.width() > wedges.len() {
            wedges.resize(rings.width(), Wedges::default());
        }
        let around = Neighbourhood::new(simd, rings, motions, &mut wedges[..rings.width()]);
        *block_of(outputs.starts, index) = motions.as_chunks().0[first_slot / BLOCK];
        let [compression, mean, inverse_mass, pressure] =
            load_block(simd, &inputs.cells.as_chunks().0[first_slot / BLOCK]);
        (frozen.compression, frozen.mean_compression) = (compression.to_array(), mean.to_array());
        frozen.inverse_mass = inverse_mass.to_array();

        cuts.start_with_walls(around.position, params);
        let first_contact = tile.contacts.len();
        if !context.boundary.nodes.is_empty() {
            let approach = find_contacts(
                &around,
                context,
                motions,
                frozen,
                &mut lane_hits,
                &mut tile.contacts,
            );
            drift_rate = drift_rate.max(only(inverse_mass.abs().simd_gt(0.0), approach));
            for contact in &tile.contacts[first_contact..] {
                cuts.add_contact(simd, contact.slot as usize % BLOCK, contact, context.bodies);
            }
        }

        let mut fit = StrainFit::new(simd);
        // Most blocks are clear of boundaries, and their own copy of the loop is much shorter.
        let geometry = if cuts.is_empty() {
            cells::measure::<S, false>(&around, &mut cuts, faces, &mut fit, params)
        } else {
            cells::measure::<S, true>(&around, &mut cuts, faces, &mut fit, params)
        };
        let strain = fit.solve(geometry.free_arc, params);
        noise::damp_at_cuts(&mut cuts, around.velocity, strain, params);
        if context.is_last_cycle {
            let report = Report::of(&around, geometry.crowding, pressure, params);
            drift_rate = drift_rate.max(report.drift_rate);
            tile.suspects.extend(set_bits(report.suspects).map(|lane| (first_slot + lane) as u32));
        }

        if context.is_first_cycle {
            tile.is_near_stress[index] =
                params.has_stress != 0 && is_near_stress(simd, rings, context);
            if params.has_stress != 0 {
                block_of(outputs.pressure.tensors, index).fill([0.0; 4]);
            }
        }
        let mut kind = u32x16::splat(simd, LIQUID);
        if tile.is_near_stress[index] || params.bond_steps != 0 {
            let [keep, gain, friction, kinds] = coefficients(&around, context, 0);
            kind = kinds.bitcast();
            if tile.is_near_stress[index] {
                let is_active = feels_friction(&around, &cuts, kind, inputs.bonds);
                let rheology =
                    Rheology { keep, gain, friction, is_liquid: kind.simd_eq(LIQUID), is_active };
                let excess =
                    excess_pressure(&around, context, inputs.cells, &faces.own, kind, pressure);
                tile.stress_blocks.push(StressBlock::new(
                    &around, &faces.own, &mut cuts, rheology, excess, params,
                ));
            }
        }

        if !cuts.is_empty() {
            let mass = only(inverse_mass.simd_gt(0.0), inverse_mass.recip());
            cuts.add_weight(Vectors::splat(simd, params.gravity) * mass, mean * params.stiffness);
        }
        let mut force = geometry.force;
        for cut in cuts.iter() {
            force = force
                .plus(cut.normal, -cut.normal_force)
                .plus(cut.normal.perp(), -cut.tangent_force);
        }
        let mut on_body = [0.0; BLOCK];
        for contact in &mut tile.contacts[first_contact..] {
            let lane = contact.slot as usize % BLOCK;
            if contact.obstacle_cuts().iter().any(|cut| cut.body != GROUND) {
                (tile.touches_body, on_body[lane]) = (true, 1.0);
                freeze_loads(contact, &cuts, &lane_hits[lane], rings, motions, context);
            }
        }
        if params.has_tension != 0 {
            let [tension, ..] = coefficients(&around, context, 1);
            if tension.simd_gt(0.0).any_true() {
                force = force.plus(tension::surface_pull(&around, &mut cuts, context), tension);
            }
        }
        if params.interface_tension > 0.0 {
            force = force.plus(
                tension::interface_pull(&around, &mut cuts, context),
                zero + params.interface_tension,
            );
        }
        let may_pull = kind.simd_eq(LIQUID) & load(simd, &on_body).simd_eq(0.0);
        let is_surface =
            surface::find_air(rings, faces, inputs.cells, geometry.free_arc, may_pull, mean);
        let is_sucked = may_pull & !is_surface & mean.simd_lt(0.0);
        if (is_sucked & geometry.free_arc.simd_gt(SURFACE_ARC)).any_true() {
            force = force
                + surface::cavity_pull(faces, geometry.gradient, mean, params)
                    .only(is_sucked & geometry.free_arc.simd_gt(SURFACE_ARC));
        }
        frozen.is_enclosed = only(!is_surface, zero + 1.0).to_array();
        (frozen.force, frozen.gradient) = (force.to_arrays(), geometry.gradient.to_arrays());
        // A particle in flight by itself has no faces to freeze, and follows its path more closely so.
        frozen.lead =
            only(!kind.simd_eq(SOLID) & geometry.free_arc.simd_lt(ALONE_ARC), zero + params.lead)
                .to_array();
        frozen.is_loose = only(!kind.simd_eq(SOLID), zero + 1.0).to_array();

        // Where the flow deforms a closed cell, its particle is drawn to its centroid.

        frozen.mean_compression = is_surface.select(mean.max(0.0), mean).to_array();
        frozen.response =
            ((zero + MOST_COUPLING) / geometry.coupling.max(MOST_COUPLING)).to_array();
        let centring = (geometry.face_speed * (CENTRING * params.cycle_time))
            .min(MOST_CENTRING * params.shift_share);

        frozen.shift =
            (geometry.moment * only(!is_surface, centring / geometry.area.max(0.1))).to_arrays();

        let rest_area = geometry.free_arc.max(0.0).min(FLAT_ARC).mul_add(SURFACE_ALLOWANCE, 1.0);
        let measured = Measured {
            compression: rest_area - geometry.area.max(0.0),
            is_surface: is_surface | kind.simd_eq(SOLID),
            is_sucked,
            may_pull,
        };
        let contacts = if tile.touches_body { &tile.contacts[first_contact..] } else { &[] };
        let stress = tile.stress_blocks.last().filter(|_| tile.is_near_stress[index]);
        let cells = Cells { index, block, faces, stress, contacts };
        let gap = pressure_pass::advance(
            simd,
            context,
            bytemuck::cast_slice(motions),
            cells,
            Some(measured),
            &mut outputs.pressure,
            &mut tile.reactions,
        );
        store_block(block_of(outputs.fits, index), [strain[0], strain[1], strain[2], gap]);
    }
    tile.drift_rate = drift_rate.reduce_max();
}

/// Searches for obstacles from the lanes that have used up their clearance. Returns the drift rate
/// at which each lane is nearing one.
#[inline(always)]
fn find_contacts<S: Simd>(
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
    for lane in set_bits(load(simd, clearance).simd_lt(range).to_bitmask()) {
        if frozen.inverse_mass[lane] == 0.0 {
            clearance[lane] = f32::MAX;
            continue;
        }
        let slot = around.rings.first_slot() + lane;
        let Motion { position, velocity } = motions[slot];
        let (range, hits) = (search_range(velocity.length(), params), &mut lane_hits[lane]);
        let (nearest, unseen) =
            find_pieces(context.boundary, context.bodies, position, range, hits);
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

/// Records what a particle will do to the bodies that it touches, throughout the cycle.
#[inline(always)]
fn freeze_loads<S: Simd>(
    contact: &mut Contact,
    cuts: &Cuts<S>,
    hits: &Hits,
    rings: &RingBlock,
    motions: &[Motion],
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
        }
    }
}

#[inline(always)]
fn is_near_stress<S: Simd>(simd: S, rings: &RingBlock, context: &Context) -> bool {
    let own = (rings.first_slot()..).take(BLOCK).map(|slot| slot as u32);
    let mut slots = own.chain((0..rings.width()).flat_map(|k| rings.slots(simd, k)));
    slots.any(|slot| context.material_of(slot as usize).gain > 0.0)
}

/// A solid's bonds carry its shear. Friction is for where it touches a boundary, and for debris.
#[inline(always)]
fn feels_friction<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &Cuts<S>,
    kind: u32x16<S>,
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
    faces: &[Faces],
    kind: u32x16<S>,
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
            simd,
            #[inline(always)]
            |lane| context.material_of(slots[lane] as usize).kind,
        );
        let weight = only(kinds.simd_eq(LIQUID), Vectors::load(simd, &face.0).length());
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
