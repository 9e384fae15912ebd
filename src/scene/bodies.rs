//! The `[[obstacle]]` and `[[body]]` tables.

use super::reader::{Field, Table};
use super::shapes;
use crate::{BodyDef, Error, Track, World};
use glam::Vec2;

const SHARED_KEYS: &[&str] = &["angle", "velocity", "spin", "slip", "friction", "restitution"];

pub(super) fn add_obstacle(world: &mut World, field: &Field) -> Result<(), Error> {
    let table = field.table(&[shapes::KEYS, SHARED_KEYS, &["track", "moving"]])?;
    let has_motion = ["velocity", "spin", "track"].iter().any(|key| table.get(key).is_some());
    let is_moving = table.apply(has_motion, "moving", |_, field| field.flag())?;
    let shape = shapes::read(&table)?;
    let def = if is_moving { BodyDef::kinematic(shape) } else { BodyDef::fixed(shape) };
    add(world, &table, table.apply(def, "track", |def, field| Ok(def.track(read_track(&field)?)))?)
}

pub(super) fn add_free_body(world: &mut World, field: &Field) -> Result<(), Error> {
    let table = field.table(&[shapes::KEYS, SHARED_KEYS, &["density"]])?;
    add(world, &table, BodyDef::dynamic(shapes::read(&table)?, table.require("density")?.number()?))
}

fn add(world: &mut World, table: &Table, mut def: BodyDef) -> Result<(), Error> {
    def = table.apply(def, "angle", |def, field| Ok(def.angle(field.number()?)))?;
    def = table.apply(def, "velocity", |def, field| Ok(def.velocity(field.point()?)))?;
    def = table.apply(def, "spin", |def, field| Ok(def.spin(field.number()?)))?;
    def = table.apply(def, "slip", |def, field| Ok(def.slip(field.flag()?)))?;
    def = table.apply(def, "friction", |def, field| Ok(def.friction(field.number()?)))?;
    def = table.apply(def, "restitution", |def, field| Ok(def.restitution(field.number()?)))?;
    table.locate(world.add_body(def)).map(drop)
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
