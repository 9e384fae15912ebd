//! The pass that starts each cycle: everything that reads the neighbours' positions.

use super::cells::{self, Geometry};
use super::contact_search::{find_contacts, freeze_loads};
use super::contacts::{Cut, Hits};
use super::cuts::Cuts;
use super::faces::{UsualFaces, make_room};
use super::kernel::prelude::*;
use super::lanes::{
    Lanes, Mask, Quad, Vectors, as_motions, block_of, load, load_block, only, store_block, to_bits,
};
use super::noise::{self, StrainFit};
use super::pressure_pass::{self, Cells, Measured};
use super::tile::{Block, Context, Frozen, Opening, Tile};
use super::wedges::{Neighbourhood, Wedges};
use super::{fields, materials, report, surface};
use crate::solver::model::*;
use crate::solver::params::Params;
use crate::solver::particles::{BLOCK, Bonds, Cell, Motion};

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
    pub own_faces: &'a mut [UsualFaces],
    pub their_faces: &'a mut [UsualFaces],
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
    let mut drift_rate = Lanes::splat(simd, 0.0);

    let faces = outputs.own_faces.iter_mut().zip(outputs.their_faces);
    for (index, (block, (usual_own, usual_theirs))) in
        outputs.blocks.iter_mut().zip(faces).enumerate()
    {
        let Block { frozen, long_faces: [long_own, long_theirs], rings, opening } = block;
        let first_slot = rings.first_slot();
        if rings.width() > wedges.len() {
            wedges.resize(rings.width(), Wedges::default());
        }
        let rows = &mut wedges[..rings.width()];
        let around = Neighbourhood::new(simd, rings, motions, rows, params.has_tension != 0);
        let [compression, mean, inverse_mass, pressure] =
            load_block(simd, &inputs.cells.as_chunks().0[first_slot / BLOCK]);
        (frozen.compression, frozen.inverse_mass) =
            (compression.to_array(), inverse_mass.to_array());

        cuts.start_with_walls(around.position, params);
        let first_contact = tile.contacts.len();
        if !context.boundary.nodes.is_empty() {
            let (before, _) = as_motions(load_block(simd, block_of(outputs.starts, index)));
            let approach = find_contacts(
                &around,
                context,
                (frozen, &mut opening.clearance),
                before,
                &mut lane_hits,
                &mut tile.contacts,
            );
            drift_rate = drift_rate.max(approach);
            for contact in &tile.contacts[first_contact..] {
                cuts.add_contact(simd, contact.slot as usize % BLOCK, contact, context.bodies);
            }
        }

        *block_of(outputs.starts, index) = motions.as_chunks().0[first_slot / BLOCK];

        let own_faces = make_room(usual_own, long_own, rings.width());
        let their_faces = make_room(usual_theirs, long_theirs, rings.width());
        let (mut fit, faces) = (StrainFit::new(simd), [&mut *own_faces, &mut *their_faces]);
        // Most blocks are clear of boundaries, and their own copy of the loop is much shorter.
        let geometry = if cuts.is_empty() {
            cells::measure::<S, false>(&around, &mut cuts, faces, &mut fit, params)
        } else {
            cells::measure::<S, true>(&around, &mut cuts, faces, &mut fit, params)
        };
        let strain = fit.solve(geometry.free_arc, params);
        noise::damp_at_cuts(&mut cuts, around.velocity, strain, params);
        if context.is_last_cycle {
            let own = report::drift_rate(&around, geometry.crowding, pressure, params);
            drift_rate = drift_rate.max(own);
        }

        if context.is_first_cycle {
            tile.is_near_stress[index] =
                params.has_stress != 0 && materials::is_near_stress(simd, rings, context);
            if params.has_stress != 0 {
                block_of(outputs.pressure.tensors, index).fill([0.0; 4]);
            }
        }
        if tile.is_near_stress[index] {
            let state = (inputs.cells, inputs.bonds);
            tile.stress_blocks.push(materials::freeze_stress(
                &around, context, state, own_faces, &mut cuts, pressure,
            ));
        }

        let mut weight = Vectors::splat(simd, params.gravity)
            * only(inverse_mass.simd_gt(0.0), inverse_mass.recip());
        let (kind, mut force) = (materials::kinds(&around, context), geometry.force);
        if !context.fields.is_empty() {
            let (pull, drag) =
                fields::forces(&around, context, inverse_mass, geometry.free_arc, kind);
            (weight, force) = (weight + pull, force + pull + drag);
        }
        let mean_pressure = mean * params.stiffness;
        let mut on_body = [0.0; BLOCK];
        for contact in &mut tile.contacts[first_contact..] {
            let lane = contact.slot as usize % BLOCK;
            if contact.obstacle_cuts().iter().any(|cut| cut.body != GROUND) {
                tile.touches_body = true;
                let has_tension = || context.material_of(contact.slot as usize).tension > 0.0;
                let lets_go =
                    |cut: &Cut| cut.body != GROUND && !(cut.wetting > 0.0 && has_tension());
                on_body[lane] = f32::from(u8::from(contact.obstacle_cuts().iter().any(lets_go)));
                freeze_loads(
                    contact,
                    &cuts,
                    &lane_hits[lane],
                    (rings, motions),
                    (weight.lane(lane), mean_pressure[lane]),
                    context,
                );
            }
        }
        cuts.add_weight(weight, mean_pressure);
        for cut in cuts.iter() {
            force = force
                .plus(cut.normal, -cut.normal_force)
                .plus(cut.normal.perp(), -cut.tangent_force);
        }
        let is_at_interface = materials::find_interfaces(simd, rings, context);
        let contacts = &mut tile.contacts[first_contact..];
        force = force
            + materials::tension_force(&around, context, &mut cuts, contacts, is_at_interface);

        // Liquid does not pull on a body, which could otherwise never be lifted out of it, unless
        // it wets that body.
        let may_pull = kind.simd_eq(LIQUID) & load(simd, &on_body).simd_eq(0.0);
        let is_surface =
            surface::find_air(rings, their_faces, inputs.cells, geometry.free_arc, may_pull, mean);
        let is_sucked = may_pull & !is_surface & mean.simd_lt(0.0);
        let is_at_cavity = is_sucked & geometry.free_arc.simd_gt(SURFACE_ARC);
        if is_at_cavity.any_true() {
            force = force
                + surface::cavity_pull(their_faces, geometry.gradient, mean, params)
                    .only(is_at_cavity);
        }
        frozen.force = force.to_arrays();
        frozen.mean_compression = is_surface.select(mean.max(0.0), mean).to_array();
        let is_solid = kind.simd_eq(SOLID);
        freeze_geometry(
            frozen,
            opening,
            &geometry,
            [is_surface, is_at_interface, is_solid],
            params,
        );

        let rest_area = geometry.free_arc.max(0.0).min(FLAT_ARC).mul_add(SURFACE_ALLOWANCE, 1.0);
        let measured = Measured {
            compression: rest_area - geometry.area.max(0.0),
            // A solid is never shifted, so nothing but its area can correct its compression.
            follows_area: is_surface | is_solid,
            is_sucked,
            may_pull: may_pull & !is_surface,
        };
        let contacts = if tile.touches_body { &tile.contacts[first_contact..] } else { &[] };
        let stress = tile.stress_blocks.last().filter(|_| tile.is_near_stress[index]);
        let cells =
            Cells { index, block, faces: usual_own, growth: geometry.growth, stress, contacts };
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

/// Keeps what the cycle's substeps need of the cells' geometry.
#[inline(always)]
fn freeze_geometry<S: Simd>(
    frozen: &mut Frozen,
    opening: &mut Opening,
    geometry: &Geometry<S>,
    [is_surface, is_at_interface, is_solid]: [Mask<S>; 3],
    params: &Params,
) {
    let one = Lanes::splat(geometry.area.simd, 1.0);
    let courant_squared = params.dt * params.dt * params.stiffness / params.least_mass;
    let most = (MOST_RINGING / courant_squared).min(MOST_COUPLING);
    frozen.gradient = geometry.gradient.to_arrays();
    frozen.response = (one * most / geometry.coupling.max(most)).to_array();
    frozen.is_enclosed = to_bits(!is_surface);
    frozen.is_loose = to_bits(!is_solid);
    // A particle in flight by itself has no faces to freeze, and keeps to its path better with no lead.
    frozen.leads = to_bits(!is_solid & geometry.free_arc.simd_lt(ALONE_ARC));
    // Where the flow deforms a closed cell, its particle is drawn to its centroid. Not so at an
    // interface, whose forces hold it elsewhere: the two would stir each other for ever.
    let centring = (geometry.face_speed * (CENTRING * params.cycle_time))
        .min(MOST_CENTRING * params.shift_share);
    opening.shift = (geometry.moment
        * only(!(is_surface | is_at_interface), centring / geometry.area.max(0.1)))
    .to_arrays();
}
