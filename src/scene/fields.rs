//! The `[[field]]` and `[[explosion]]` tables.

use super::format::SHAPE_KEYS;
use super::reader::{self, Table};
use super::shapes;
use super::writer::{Writer, pair, quoted};
use crate::{Error, Falloff, Field, FieldKind, World};
use std::mem::discriminant;

/// Each kind, with the key that gives its strength.
const KINDS: [(&str, (FieldKind, &str)); 4] = [
    ("radial", (FieldKind::Radial, "strength")),
    ("vortex", (FieldKind::Vortex, "strength")),
    ("uniform", (FieldKind::Uniform, "acceleration")),
    ("wind", (FieldKind::Wind, "velocity")),
];
/// Makes a falloff from its radius.
type OfRadius = fn(f32) -> Falloff;
const FALLOFFS: [(&str, OfRadius); 4] = [
    ("none", |_| Falloff::None),
    ("linear", Falloff::Linear),
    ("inverse", Falloff::Inverse),
    ("inverse-square", Falloff::InverseSquare),
];
const STRENGTH_KEYS: &[&str] = &["strength", "acceleration", "velocity"];
const KEYS: &[&str] = &["kind", "center", "falloff", "falloff_radius"];

pub(super) fn add_field(world: &mut World, entry: &reader::Field) -> Result<(), Error> {
    let table = entry.table(&[KEYS, STRENGTH_KEYS, SHAPE_KEYS])?;
    let (kind, key) = table.require("kind")?.choice(&KINDS)?;
    if let Some(other) = STRENGTH_KEYS.iter().filter(|&&it| it != key).find_map(|it| table.get(it))
    {
        return Err(other.error(format!("is not for this kind of field, which takes \"{key}\"")));
    }
    let (value, centre) = (table.require(key)?, || table.require("center")?.point());
    let mut field = match kind {
        FieldKind::Radial => Field::radial(centre()?, value.number()?),
        FieldKind::Vortex => Field::vortex(centre()?, value.number()?),
        FieldKind::Uniform => Field::uniform(value.point()?),
        FieldKind::Wind => Field::wind(value.point()?),
    };
    field = table.apply(field, "center", |field, entry| Ok(field.with_centre(entry.point()?)))?;
    if SHAPE_KEYS.iter().any(|key| table.get(key).is_some()) {
        field = field.within(shapes::read(&table)?);
    }
    table.with_line(world.add_field(field.with_falloff(read_falloff(&table)?))).map(drop)
}

fn read_falloff(table: &Table) -> Result<Falloff, Error> {
    let of_radius = table.apply(FALLOFFS[0].1, "falloff", |_, entry| entry.choice(&FALLOFFS))?;
    match (of_radius(1.0), table.get("falloff_radius")) {
        (Falloff::None, Some(radius)) => Err(radius.error("needs a falloff, such as \"linear\"")),
        (Falloff::None, None) => Ok(Falloff::None),
        _ => table.require("falloff_radius")?.number().map(of_radius),
    }
}

/// Writes all but its area.
pub(super) fn write(out: &mut Writer, field: &Field) {
    out.table("[[field]]");
    for (name, (_, key)) in KINDS.iter().filter(|(_, (kind, _))| *kind == field.kind()) {
        out.key("kind", quoted(name));
        match field.vector() {
            Some(vector) => out.key(key, pair(vector)),
            None => out.number(key, field.strength()),
        }
    }
    field.centre.into_iter().for_each(|centre| out.key("center", pair(centre)));
    if let Some(radius) = field.falloff().radius() {
        let is_own =
            |make: &OfRadius| discriminant(&make(radius)) == discriminant(&field.falloff());
        for (name, _) in FALLOFFS.iter().filter(|(_, make)| is_own(make)) {
            out.key("falloff", quoted(name));
        }
        out.number("falloff_radius", radius);
    }
}

/// Must follow the fills.
pub(super) fn explode(world: &mut World, entry: &reader::Field) -> Result<(), Error> {
    let table = entry.table(&[&["center", "radius", "speed"]])?;
    let (centre, radius) = (table.require("center")?.point()?, table.require("radius")?.number()?);
    table.with_line(world.explode(centre, radius, table.require("speed")?.number()?))
}
