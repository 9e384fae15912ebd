//! The `[[obstacle]]` and `[[body]]` tables.

use super::format::SHAPE_KEYS;
use super::reader::{Field, Table};
use super::shapes;
use crate::{BodyDef, BodyKind, Error, Track, World};
use glam::Vec2;

const SHARED_KEYS: &[&str] = &[
    "name",
    "parts",
    "angle",
    "velocity",
    "spin",
    "slip",
    "friction",
    "restitution",
    "contact_angle",
    "layer",
    "passes",
];
const FREE_KEYS: &[&str] =
    &["density", "lock_rotation", "linear_damping", "angular_damping", "gravity_scale"];

/// Adds the obstacles and then the free bodies, before there are any particles.
pub(super) fn add_all(world: &mut World, top: &Table) -> Result<(), Error> {
    world.add_first_bodies(|add| {
        for field in top.list("obstacle")? {
            let table =
                field.table(&[SHAPE_KEYS, SHARED_KEYS, &["track", "moving", "carvable"]])?;
            table.with_line(add(read_shared(&table, read_obstacle(&table)?)?))?;
        }
        for field in top.list("body")? {
            let table = field.table(&[SHAPE_KEYS, SHARED_KEYS, FREE_KEYS])?;
            table.with_line(add(read_shared(&table, read_free(&table)?)?))?;
        }
        Ok(())
    })
}

fn read_obstacle(table: &Table) -> Result<BodyDef, Error> {
    let has_motion = ["velocity", "spin", "track"].iter().any(|key| table.get(key).is_some());
    let is_moving = table.apply(has_motion, "moving", |_, field| match field.flag()? {
        false if has_motion => Err(field.error("cannot be false with a velocity, spin or track")),
        is_moving => Ok(is_moving),
    })?;
    let shape = shapes::read(table)?;
    let def = if is_moving { BodyDef::kinematic(shape) } else { BodyDef::fixed(shape) };
    let def = table.apply(def, "carvable", |def, field| Ok(def.carvable(field.flag()?)))?;
    table.apply(def, "track", |def, field| Ok(def.track(read_track(&field)?)))
}

fn read_free(table: &Table) -> Result<BodyDef, Error> {
    let mut def = BodyDef::dynamic(shapes::read(table)?, table.require("density")?.number()?);
    def = table.apply(def, "lock_rotation", |def, field| Ok(def.lock_rotation(field.flag()?)))?;
    def =
        table.apply(def, "linear_damping", |def, field| Ok(def.linear_damping(field.number()?)))?;
    def = table
        .apply(def, "angular_damping", |def, field| Ok(def.angular_damping(field.number()?)))?;
    table.apply(def, "gravity_scale", |def, field| Ok(def.gravity_scale(field.number()?)))
}

fn read_part(def: BodyDef, field: &Field) -> Result<BodyDef, Error> {
    let own_keys: &[&str] = if def.kind == BodyKind::Dynamic { &["density"] } else { &[] };
    let table = field.table(&[SHAPE_KEYS, own_keys])?;
    let density = table.apply(def.parts[0].density, "density", |_, field| field.number())?;
    Ok(def.part(shapes::read(&table)?, density))
}

fn read_shared(table: &Table, mut def: BodyDef) -> Result<BodyDef, Error> {
    def = table.list("parts")?.iter().try_fold(def, read_part)?;
    def = table.apply(def, "name", |def, field| Ok(def.name(field.text()?)))?;
    def = table.apply(def, "layer", |def, field| Ok(def.layer(field.layer()?)))?;
    def = table.apply(def, "passes", |def, field| {
        let layers = field.elements("").unwrap_or_else(|_| vec![field]);
        Ok(def.passes(&layers.iter().map(Field::layer).collect::<Result<Vec<_>, _>>()?))
    })?;
    def = table.apply(def, "angle", |def, field| Ok(def.angle(field.number()?)))?;
    def = table.apply(def, "velocity", |def, field| Ok(def.velocity(field.point()?)))?;
    def = table.apply(def, "spin", |def, field| Ok(def.spin(field.number()?)))?;
    def = table.apply(def, "slip", |def, field| Ok(def.slip(field.flag()?)))?;
    def = table.apply(def, "friction", |def, field| Ok(def.friction(field.number()?)))?;
    def = table.apply(def, "contact_angle", |def, field| Ok(def.contact_angle(field.number()?)))?;
    table.apply(def, "restitution", |def, field| Ok(def.restitution(field.number()?)))
}

fn read_track(field: &Field) -> Result<Track, Error> {
    let table = field.table(&[&["stops", "eased", "repeated", "start"]])?;
    let mut track = Track::new();
    for stop in table.require("stops")?.elements("a list of { time, offset, angle }")? {
        let stop = stop.table(&[&["time", "offset", "angle"]])?;
        let offset = stop.apply(Vec2::ZERO, "offset", |_, field| field.point())?;
        let angle = stop.apply(0.0, "angle", |_, field| field.number())?;
        track = track.to(stop.require("time")?.number()?, offset, angle);
    }
    track =
        table.apply(track, "start", |track, field| Ok(track.starting_at(field.exact_number()?)))?;
    track = table.apply(track, "eased", |track, field| {
        Ok(if field.flag()? { track.eased() } else { track })
    })?;
    table.apply(track, "repeated", |track, field| {
        Ok(if field.flag()? { track.repeated() } else { track })
    })
}
