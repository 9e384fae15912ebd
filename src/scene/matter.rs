//! The `[[material]]`, `[[fill]]`, `[[emitter]]` and `[[drain]]` tables.

use super::format::SHAPE_KEYS;
use super::reader::{Field, Table};
use super::{colour, particles, shapes};
use crate::error::{Error, nearest, quote};
use crate::{Colour, Emitter, Material, MaterialId, MaterialKind, Matter, Shape, World, WorldDef};

pub(super) const KINDS: [(&str, MaterialKind); 3] = [
    ("liquid", MaterialKind::Liquid),
    ("solid", MaterialKind::Solid),
    ("granular", MaterialKind::Granular),
];
const MATTER_KEYS: &[&str] = &["material", "velocity", "colour", "lifetime", "user_data"];

/// Each number of a material, by its key.
pub(super) fn numbers(material: &mut Material) -> [(&'static str, &mut f32); 7] {
    [
        ("density", &mut material.density),
        ("viscosity", &mut material.viscosity),
        ("surface_tension", &mut material.surface_tension),
        ("mixing", &mut material.mixing),
        ("stiffness", &mut material.stiffness),
        ("breaking_strain", &mut material.breaking_strain),
        ("friction", &mut material.friction),
    ]
}

/// Adds a `[[material]]`. The first one named "water" changes the built-in water instead.
pub(super) fn add_material(
    world: &mut World,
    field: &Field,
    may_redefine_water: &mut bool,
) -> Result<(), Error> {
    let number_keys = numbers(&mut Material::liquid("")).map(|(key, _)| key);
    let table = field.table(&[&["name", "kind", "colour", "layer"], &number_keys])?;
    let name = table.require("name")?.text()?;
    let kind = table.apply(MaterialKind::Liquid, "kind", |_, field| field.choice(&KINDS))?;
    let not_liquid =
        ["stiffness", "breaking_strain", "friction"].iter().find_map(|key| table.get(key));
    if let (None, Some(field)) = (table.get("kind"), not_liquid) {
        return Err(field.error("does nothing in a liquid; add kind = \"solid\" or \"granular\""));
    }
    let mut material = Material::of_kind(kind, name);
    for (key, value) in numbers(&mut material) {
        *value = table.apply(*value, key, |_, field| field.number())?;
    }
    material.layer = table.apply(material.layer, "layer", |_, field| field.layer())?;
    if world.find_material(name) == Some(MaterialId::WATER) && std::mem::take(may_redefine_water) {
        material.colour =
            table.apply(material.colour, "colour", |_, field| colour::read(&field))?;
        return table.with_line(world.set_material(MaterialId::WATER, material));
    }
    // A second liquid in the colour of water would be invisible in it.
    if material.kind == MaterialKind::Liquid {
        material.colour = LIQUID_COLOURS[(world.materials().count() - 1) % LIQUID_COLOURS.len()];
    }
    material.colour = table.apply(material.colour, "colour", |_, field| colour::read(&field))?;
    table.with_line(world.add_material(material)).map(drop)
}

const LIQUID_COLOURS: [Colour; 4] =
    [[0.93, 0.68, 0.16, 1.0], [0.3, 0.75, 0.42, 1.0], [0.7, 0.4, 0.85, 1.0], [0.92, 0.4, 0.5, 1.0]];

fn fill_table<'a>(field: &Field<'a>) -> Result<Table<'a>, Error> {
    field.table(&[SHAPE_KEYS, MATTER_KEYS, &["spin", "particles"], particles::KEYS])
}

fn shape_of(field: &Field) -> Option<Shape> {
    SHAPE_KEYS.iter().find_map(|key| field.peek(key))?;
    fill_table(field).and_then(|table| shapes::read(&table)).ok()
}

/// Refuses a fill whose size suggests that the spacing is mistyped. Its other errors are reported
/// when the fill is made.
pub(super) fn check_scale(def: &WorldDef, field: &Field) -> Result<(), Error> {
    shape_of(field).map_or(Ok(()), |shape| field.with_line(def.check_scale(&shape)))
}

/// Makes every fill, unless together they plainly pass the cap.
pub(super) fn fill_all(world: &mut World, fields: &[Field]) -> Result<(), Error> {
    let (shaped, shapes): (Vec<&Field>, Vec<Shape>) =
        fields.iter().filter_map(|field| Some((field, shape_of(field)?))).unzip();
    world.check_fills(&shapes).or_else(|(place, error)| shaped[place].with_line(Err(error)))?;
    fields.iter().try_for_each(|field| fill(world, field))
}

fn fill(world: &mut World, field: &Field) -> Result<(), Error> {
    let table = fill_table(field)?;
    let matter = read_matter(world, &table)?;
    let matter = table.apply(matter, "spin", |matter, field| Ok(matter.spin(field.number()?)))?;
    let first_of = |keys: &[&str]| keys.iter().find_map(|key| table.get(key));
    match (table.get("particles"), first_of(SHAPE_KEYS), first_of(particles::KEYS)) {
        (Some(_), Some(shape), _) => {
            Err(shape.error("and particles cannot share a table; give each its own"))
        }
        (Some(list), None, _) => particles::add(world, &table, &list, matter),
        (None, _, Some(list)) => Err(list.error("can only go with particles")),
        (None, _, None) => table.with_line(world.fill(&shapes::read(&table)?, matter)).map(drop),
    }
}

pub(super) fn add_emitter(world: &mut World, field: &Field) -> Result<(), Error> {
    let table = field.table(&[&["position", "width", "duration"], MATTER_KEYS])?;
    table.require("velocity")?;
    let (position, width) =
        (table.require("position")?.point()?, table.require("width")?.number()?);
    let mut emitter = Emitter::new(position, width, read_matter(world, &table)?);
    emitter.duration = table.apply(emitter.duration, "duration", |_, field| field.number())?;
    table.with_line(world.add_emitter(emitter)).map(drop)
}

pub(super) fn add_drain(world: &mut World, field: &Field) -> Result<(), Error> {
    let table = field.table(&[SHAPE_KEYS])?;
    table.with_line(world.add_drain(shapes::read(&table)?)).map(drop)
}

fn read_matter(world: &World, table: &Table) -> Result<Matter, Error> {
    let material = table.apply(MaterialId::WATER, "material", |_, field| {
        let name = field.text()?;
        world.find_material(name).ok_or_else(|| {
            let hint = nearest(name, world.materials().map(|(_, material)| material.name.as_str()));
            field.error(format!("{} is unknown{hint}", quote(name)))
        })
    })?;
    let mut matter = Matter::new(material);
    matter =
        table.apply(matter, "velocity", |matter, field| Ok(matter.velocity(field.point()?)))?;
    matter =
        table.apply(matter, "colour", |matter, field| Ok(matter.colour(colour::read(&field)?)))?;
    matter =
        table.apply(matter, "lifetime", |matter, field| Ok(matter.lifetime(field.number()?)))?;
    table.apply(matter, "user_data", |matter, field| Ok(matter.user_data(field.whole()?)))
}
