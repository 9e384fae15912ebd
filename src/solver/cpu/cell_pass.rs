//! The first pass over a tile: everything that reads the neighbours' motions.

use super::band;
use super::bodies::{Reaction, traction};
use super::contacts::{Contact, Hits, find_pieces, search_range};
use super::cuts::Cuts;
use super::lanes::{Lanes, Quad, Vectors, load_block, only, store_block, transpose};
use super::report::Report;
use super::ring_block::Faces;
use super::rows::{Rows, USUAL_WIDTH};
use super::stress::Rheology;
use super::tile::{BLOCKS_PER_TILE, Block, Substep, Tile, prefetch_block};
use super::wedges::{Neighbourhood, Wedges};
use super::{bonds, cells, stress, tension};
use crate::geometry::simd::set_bits;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Bonds, Cell, Motion, Stress};
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::{Mat2, Vec2};
use std::ops::Range;

/// The blocks that pass while one is on its way from memory.
const LOOK_AHEAD: isize = 2;

/// A tile's share of the arrays that the pass writes.
pub(super) struct Outputs<'a> {
    pub cells: &'a mut [Cell],
    pub stresses: &'a mut [Stress],
    pub bonds: &'a mut [Bonds],
    pub pressures: &'a mut [f32],
    pub tensors: &'a mut [Quad],
    pub faces: &'a mut [Rows<Faces>],
    /// For the faces of the blocks that are summed with the `band` of slots.
    pub band_faces: &'a mut [[Faces; USUAL_WIDTH]],
    pub band: Range<usize>,
}

#[inline(always)]
fn block_of<T>(values: &mut [T], index: usize) -> &mut [T; BLOCK] {
    &mut values.as_chunks_mut().0[index]
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    substep: &Substep,
    motions: &[Motion],
    tile: &mut Tile,
    blocks: &mut [Block],
    wedges: &mut Vec<Wedges>,
    mut outputs: Outputs,
) {
    let Tile {
        summed,
        is_near_stress,
        stress_faces,
        suspects,
        contacts,
        reactions,
        drift_rate: tile_drift_rate,
    } = tile;
    let params = substep.params;
    *summed = 0;
    contacts.clear();
    stress_faces.clear();
    let mut cuts = Cuts::new();
    let mut lane_hits: [Hits; BLOCK] = Default::default();
    let mut drift_rate = Lanes::splat(simd, 0.0);

    for (index, (block, is_near_stress)) in blocks.iter_mut().zip(is_near_stress).enumerate() {
        block.prefetch(LOOK_AHEAD);
        prefetch_block(block_of(outputs.cells, index), LOOK_AHEAD);
        // A block's neighbours are mostly within a tile of it.
        prefetch_block(&motions[block.rings.first_slot()..], BLOCKS_PER_TILE as isize);
        let is_summed = band::holds(&outputs.band, &block.rings);
        *summed |= u16::from(is_summed) << index;
        if !is_summed {
            outputs.faces[index].prefetch();
        }
        let Block { force: stored_force, inverse_mass, clearance, rings } = block;
        if rings.width() > wedges.len() {
            wedges.resize(rings.width(), Wedges::default());
        }
        let around = Neighbourhood::new(simd, rings, motions, &mut wedges[..rings.width()]);
        let cell = load_block(simd, block_of(outputs.cells, index));
        *inverse_mass = cell[2].to_array();

        cuts.start_with_walls(around.position, params);
        let first_contact = contacts.len();
        if !substep.boundary.nodes.is_empty() {
            let approach = find_contacts(
                &around,
                substep,
                motions,
                inverse_mass,
                clearance,
                &mut lane_hits,
                contacts,
            );
            drift_rate = drift_rate.max(only(cell[2].abs().simd_gt(0.0), approach));
            for contact in &contacts[first_contact..] {
                cuts.add_contact(simd, contact.slot as usize % BLOCK, contact, substep.bodies);
            }
        }

        let faces = if is_summed {
            &mut outputs.band_faces[index][..]
        } else {
            outputs.faces[index].resize(rings.width(), Faces::default());
            &mut outputs.faces[index]
        };
        // Most blocks are clear of boundaries, and their own copy of the loop fits the registers.
        let geometry = if cuts.is_empty() {
            cells::measure::<S, false>(&around, &mut cuts, faces, params)
        } else {
            cells::measure::<S, true>(&around, &mut cuts, faces, params)
        };
        let cell = cells::pressurise(cell, &geometry, params);
        let pressure = cell[3];
        store_block(block_of(outputs.cells, index), cell);
        pressure.store_array(block_of(outputs.pressures, index));
        if substep.is_last {
            let report = Report::of(&around, geometry.crowding, params);
            drift_rate = drift_rate.max(report.drift_rate);
            suspects
                .extend(set_bits(report.suspects).map(|lane| (rings.first_slot() + lane) as u32));
        }

        let mut force = geometry.force.plus(geometry.gradient, pressure);
        if substep.is_first {
            let has_stress = |slot: u32| {
                substep.coefficients[substep.materials[slot as usize] as usize].gain > 0.0
            };
            let own = (rings.first_slot()..).take(BLOCK).map(|slot| slot as u32);
            *is_near_stress = params.has_stress != 0
                && own.chain((0..rings.width()).flat_map(|k| rings.slots(simd, k))).any(has_stress);
            if params.has_stress != 0 {
                block_of(outputs.tensors, index).fill([0.0; 4]);
            }
        }
        if *is_near_stress || params.has_tension | params.has_bonds != 0 {
            let stress_faces = is_near_stress.then(|| {
                let start = stress_faces.len();
                stress_faces.resize(start + rings.width(), Faces::default());
                &mut stress_faces[start..]
            });
            force = force
                + material_forces(&around, substep, &mut cuts, stress_faces, &mut outputs, index);
        }
        *stored_force = force.to_arrays();

        for contact in &contacts[first_contact..] {
            let lane = contact.slot as usize % BLOCK;
            let mut stress = Mat2::IDENTITY * -pressure[lane];
            if *is_near_stress {
                stress += Mat2::from_cols_array(&outputs.tensors[index * BLOCK + lane]);
            }
            for (k, cut) in
                contact.obstacle_cuts().iter().enumerate().filter(|(_, cut)| cut.body != GROUND)
            {
                let plane = cuts.obstacle(k);
                let impulse = cut
                    .normal
                    .rotate(Vec2::new(plane.normal_force[lane], plane.tangent_force[lane]))
                    * params.dt;
                reactions.push(Reaction { body: cut.body, arm: cut.arm, impulse });
            }
            let centre = motions[contact.slot as usize].position;
            for hit in lane_hits[lane].iter().filter(|hit| hit.body != GROUND) {
                let neighbours =
                    rings.ring(lane).map(|slot| motions[slot as usize].position - centre);
                if let Some((force, at)) = traction(hit, stress, neighbours) {
                    let arm = centre + at - substep.bodies[hit.body as usize].position;
                    reactions.push(Reaction { body: hit.body, arm, impulse: force * params.dt });
                }
            }
        }
    }
    *tile_drift_rate = drift_rate.reduce_max();
}

/// Searches for obstacles from the lanes that have used up their clearance. Returns how urgently
/// each lane is nearing one.
#[inline(always)]
fn find_contacts<S: Simd>(
    around: &Neighbourhood<S>,
    substep: &Substep,
    motions: &[Motion],
    inverse_mass: &[f32; BLOCK],
    clearance: &mut [f32; BLOCK],
    lane_hits: &mut [Hits; BLOCK],
    contacts: &mut Vec<Contact>,
) -> Lanes<S> {
    let params = substep.params;
    let closing = around.velocity.dot(around.velocity).sqrt() + params.obstacle_speed;
    let left = closing.mul_add(-params.dt, Lanes::load_array_ref(around.simd, clearance));
    // A particle pushed out of an obstacle moves farther than its velocity says, but it had a
    // contact and so no clearance to lose.
    *clearance = if substep.is_first { [0.0; BLOCK] } else { left.to_array() };
    let range = closing.mul_add(2.0 * params.dt, SKIN).max(params.radius);
    for lane in set_bits(Lanes::load_array_ref(around.simd, clearance).simd_lt(range).to_bitmask())
    {
        if inverse_mass[lane] == 0.0 {
            clearance[lane] = f32::MAX;
            continue;
        }
        let slot = around.rings.first_slot() + lane;
        let Motion { position, velocity } = motions[slot];
        let (range, hits) = (search_range(velocity.length(), params), &mut lane_hits[lane]);
        let (nearest, unseen) =
            find_pieces(substep.boundary, substep.bodies, position, range, hits);
        clearance[lane] = nearest;
        if !hits.is_empty() {
            contacts.push(Contact::new(
                slot as u32,
                position,
                range,
                hits,
                unseen,
                substep.bodies,
                params,
            ));
        }
    }
    closing
        / ((Lanes::load_array_ref(around.simd, clearance) - RADIUS).max(0.0) + 2.0 * STALE_DRIFT)
}

/// Bonds, surface tension and stress, each only in the blocks that have any.
#[inline(always)]
fn material_forces<S: Simd>(
    around: &Neighbourhood<S>,
    substep: &Substep,
    cuts: &mut Cuts<S>,
    stress_faces: Option<&mut [Faces]>,
    outputs: &mut Outputs,
    index: usize,
) -> Vectors<S> {
    let (simd, params) = (around.simd, substep.params);
    let [keep, gain, friction, kind] = coefficients(around, substep, 0);
    let [tension, spring, dashpot, breaking] = coefficients(around, substep, 1);
    let kind: u32x16<S> = kind.bitcast();

    let (mut force, mut bond_count) = (Vectors::splat(simd, Vec2::ZERO), Lanes::splat(simd, 0.0));
    if params.has_bonds != 0 && kind.simd_eq(SOLID).any_true() {
        (force, bond_count) =
            bonds::pull(around, block_of(outputs.bonds, index), [spring, dashpot, breaking]);
    }
    if tension.simd_gt(0.0).any_true() {
        force = force.plus(tension::pull(around, cuts, substep.materials), tension);
    }
    if let Some(faces) = stress_faces {
        // A solid's bonds carry its shear. Friction is for where it touches a boundary, and debris.
        let mut is_active = bond_count.simd_lt(2.0);
        for cut in cuts.iter() {
            is_active |= cut.high.simd_gt(cut.low);
        }

        let rheology =
            Rheology { keep, gain, friction, is_liquid: kind.simd_eq(LIQUID), is_active };
        let pressure = Lanes::load_array_ref(simd, block_of(outputs.pressures, index));
        let mut stress = load_block(simd, block_of(outputs.stresses, index));
        let (total, own_force) =
            stress::advance(around, faces, cuts, &rheology, &mut stress, pressure, params);
        force = force + own_force;
        store_block(block_of(outputs.stresses, index), stress);
        store_block(block_of(outputs.tensors, index), total.fields());
    }
    force
}

/// The fields in one 16-byte `row` of each lane's material's `Coefficients`.
#[inline(always)]
fn coefficients<S: Simd>(
    around: &Neighbourhood<S>,
    substep: &Substep,
    row: usize,
) -> [Lanes<S>; 4] {
    let table: &[[Quad; 2]] = bytemuck::cast_slice(substep.coefficients);
    let materials = &substep.materials[around.rings.first_slot()..][..BLOCK];
    transpose(
        around.simd,
        #[inline(always)]
        |lane| &table[materials[lane] as usize][row],
    )
}
