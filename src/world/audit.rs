//! Checking a snapshot's content. Its checksum shows only that it is as some program wrote it.
//!
//! The bounds are far beyond what a simulation reaches, so that no true snapshot is refused.

use super::body::{Body, Drive};
use super::engine::Core;
use super::material::check_colour;
use super::{MaterialId, MaterialKind, State, World};
use crate::Error;
use crate::solver::model::MAX_MATERIALS;
use crate::solver::particles::BLOCK;
use glam::{DVec2, Vec2};
use std::collections::BTreeMap;

/// In spacings from the origin, and spacings a second.
const FARTHEST: f32 = 1e15;
const FASTEST: f32 = 1e9;
/// A load beyond this many bulk moduli would have torn the world apart.
const HARSHEST: f32 = 1e3;

fn require(holds: bool, what: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::invalid(what, "has an impossible value")) }
}

fn is_within(vector: Vec2, limit: f32) -> bool {
    vector.abs().cmple(Vec2::splat(limit)).all()
}

/// Checks all that a world needs to be put together, and fills in what a snapshot leaves out.
pub(super) fn restore(state: &mut State, core: &Core) -> Result<(), Error> {
    check_settings(state)?;
    check_particles(state, core)?;
    require(state.roster.restore(&core.particles, &state.units), "the list of particles")?;
    check_records(state)?;
    let mut bodies = std::mem::take(&mut state.bodies.items);
    bodies.values_mut().try_for_each(|body| restore_body(body, state))?;
    state.bodies.items = bodies;
    Ok(())
}

/// Checks the rest, once the world exists.
pub(super) fn check_world(world: &World) -> Result<(), Error> {
    for (id, material) in world.materials() {
        require(world.find_material(&material.name) == Some(id), "a material's name")?;
    }
    require(world.find_material("water") == Some(MaterialId::WATER), "water's name")?;
    world.state.emitters.items.values().try_for_each(|nozzle| nozzle.validate(world))?;
    let (particles, walls) = (&world.engine.core.particles, world.walls_in());
    for (record, &material) in world.state.roster.records.iter().zip(world.particle_materials()) {
        let inverse_mass = particles.cells[record.slot as usize].inverse_mass.abs();
        require(inverse_mass == world.inverse_mass(material), "a particle's mass")?;
        let at = particles.position(record.slot);
        let is_inside = |(low, high): (Vec2, Vec2)| at.clamp(low - 1.0, high + 1.0) == at;
        require(walls.is_none_or(is_inside), "a particle's position")?;
    }
    Ok(())
}

fn check_settings(state: &State) -> Result<(), Error> {
    let State { def, units, pacing, .. } = state;
    require(def.clone().validated()? == *def, "a setting")?;
    require(units.spacing == f64::from(def.spacing), "the spacing")?;
    // Between walls the particles, which the origin follows, stay in the range of input.
    let farthest = if def.walls.is_some() { 4e6 } else { FARTHEST };
    require(is_within((units.origin / units.spacing).as_vec2(), farthest), "the origin")?;
    require((0.0..1e15).contains(&state.time), "the time")?;
    let loads = [pacing.head, pacing.stiffness, pacing.most_mass];
    require(loads.iter().all(|load| (0.0..1e30).contains(load)), "the load")?;
    require((1..=MAX_MATERIALS as usize).contains(&state.materials.len()), "the material count")?;
    require(state.materials[0].kind == MaterialKind::Liquid, "water's kind")?;
    state.materials.iter().try_for_each(super::Material::validate)?;
    let State { groups, bodies, emitters, drains, regions, .. } = state;
    let counters = [
        groups.is_sound(),
        bodies.is_sound(),
        emitters.is_sound(),
        drains.is_sound(),
        regions.is_sound(),
    ];
    require(counters == [true; 5], "an id")?;
    for &force in state.forces.values() {
        units.check_acceleration("a force", force)?;
    }
    let mut areas = drains.items.values().chain(regions.items.values().map(|region| &region.shape));
    areas.try_for_each(|shape| units.check_area(shape))
}

fn check_particles(state: &State, core: &Core) -> Result<(), Error> {
    let all = &core.particles;
    let lengths = [all.cells.len(), all.stresses.len(), all.bonds.len(), all.materials.len()];
    let matter = if all.has_matter { all.capacity() } else { 0 };
    let is_padded = all.used.checked_next_multiple_of(BLOCK) == Some(all.capacity());
    require(
        is_padded && lengths == [all.capacity(), matter, matter, all.capacity()],
        "an array's length",
    )?;
    require((0.0..1e3 * FASTEST).contains(&core.urgency), "the urgency")?;
    let harshest = HARSHEST * state.pacing.stiffness;
    for slot in 0..all.capacity() {
        let (motion, cell, stress) = (all.motions[slot], all.cells[slot], all.stress(slot));
        let is_in_range =
            is_within(motion.position, FARTHEST) && is_within(motion.velocity, FASTEST);
        require(is_in_range, "a particle's motion")?;
        let is_sound = is_within(Vec2::new(cell.rest_area, cell.mean_compression), 4.0)
            && cell.pressure.is_finite()
            && (slot < all.used || cell.inverse_mass == 0.0);
        require(is_sound, "a particle's cell")?;
        let parts = [stress.xx, stress.yy, stress.xy];
        require(parts.iter().all(|part| part.abs() <= harshest), "a particle's stress")?;
        require((all.materials[slot] as usize) < state.materials.len(), "a particle's material")?;
        let bonds = all.bonds_of(slot);
        for (partner, length) in bonds.partners.into_iter().zip(bonds.lengths) {
            let is_sound = (partner as usize) < all.used
                && (length == 0.0 || ((0.1..4.0).contains(&length) && all.is_occupied(partner)));
            require(is_sound, "a bond")?;
        }
    }
    Ok(())
}

fn check_records(state: &State) -> Result<(), Error> {
    let mut groups = BTreeMap::new();
    for record in &state.roster.records {
        require(record.expiry >= state.next_expiry.max(state.time - 1e3), "a lifetime")?;
        record.group().into_iter().for_each(|group| *groups.entry(group).or_insert(0) += 1);
    }
    require(!state.next_expiry.is_nan(), "a lifetime")?;
    require(groups == state.groups.items, "a group")?;
    state.roster.colours.iter().copied().try_for_each(check_colour)
}

fn restore_body(body: &mut Body, state: &State) -> Result<(), Error> {
    let units = &state.units;
    // An outline lies about its own centre, and so can reach twice as far as input may.
    body.outline.validate(3.0 * units.range())?;
    body.measure();
    body.validate(units)?;
    let is_placed = |position: DVec2, angle: f64| {
        is_within((position / units.spacing).as_vec2(), FARTHEST) && angle.abs() < 1e15
    };
    let is_sound = is_placed(body.position, body.angle)
        && is_within(units.vector_in(body.velocity), FASTEST)
        && body.spin.abs() <= FASTEST
        && body.impulse.extend(body.angular_impulse).is_finite();
    require(is_sound, "a body's motion")?;
    match &body.drive {
        Drive::Coasting => {}
        Drive::Target { position, angle } => require(is_placed(*position, *angle), "a target")?,
        Drive::Track { track, start, angle, since } => {
            track.validate(units)?;
            let (offset, turn) = track.at(state.time - since);
            let off_track = body.position.distance(*start + offset) / units.spacing
                + (angle + turn - body.angle).abs() * f64::from(body.extent_in(units));
            require(off_track < 1.0 && (0.0..=state.time).contains(since), "a body's track")?;
        }
    }
    // The recent push is only a guess for the next batch, so a wild one can be forgotten.
    let harshest = HARSHEST * state.pacing.stiffness * body.perimeter_in(units);
    if !(is_within(body.recent_force, harshest)
        && body.recent_torque.abs() <= harshest * body.extent_in(units))
    {
        (body.recent_force, body.recent_torque) = (Vec2::ZERO, 0.0);
    }
    Ok(())
}
