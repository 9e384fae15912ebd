//! The `[[joint]]` tables.

use super::reader::{Field, Table};
use crate::error::{Error, nearest, quote};
use crate::{BodyId, JointDef, JointKind, World};
use std::collections::HashMap;

pub(super) const KINDS: [(&str, JointKind); 5] = [
    ("hinge", JointKind::Hinge),
    ("slider", JointKind::Slider),
    ("weld", JointKind::Weld),
    ("rope", JointKind::Rope),
    ("spring", JointKind::Spring),
];
const KEYS: &[&str] =
    &["kind", "a", "b", "anchor", "anchor_b", "axis", "length", "limits", "motor", "collide"];

/// Each of a joint's plain numbers, by its key.
pub(super) fn numbers(def: &mut JointDef) -> [(&'static str, &mut f32); 5] {
    [
        ("start", &mut def.start),
        ("stiffness", &mut def.stiffness),
        ("damping", &mut def.damping),
        ("breaking_force", &mut def.breaking_force),
        ("breaking_torque", &mut def.breaking_torque),
    ]
}

/// The bodies that have each name, in any letter case.
pub(super) struct Names(HashMap<String, Vec<BodyId>>);

impl Names {
    pub fn of(world: &World) -> Self {
        let mut names = HashMap::<_, Vec<_>>::new();
        for (id, name) in world.bodies().filter_map(|(id, body)| Some((id, body.name()?))) {
            names.entry(name.trim().to_lowercase()).or_default().push(id);
        }
        Self(names)
    }

    pub fn bodies(&self, name: &str) -> &[BodyId] {
        self.0.get(&name.trim().to_lowercase()).map_or(&[], Vec::as_slice)
    }

    fn find(&self, field: &Field, world: &World) -> Result<BodyId, Error> {
        let name = field.text()?;
        match self.bodies(name) {
            &[id] => Ok(id),
            [] => {
                let hint = nearest(name, world.bodies().filter_map(|(_, body)| body.name()));
                Err(field.error(format!(
                    "is {}, and no body or obstacle has that name{hint}",
                    quote(name)
                )))
            }
            many => Err(field.error(format!(
                "is {}, and {} bodies have that name",
                quote(name),
                many.len()
            ))),
        }
    }
}

/// Must follow the bodies.
pub(super) fn add_all(world: &mut World, top: &Table) -> Result<(), Error> {
    let names = Names::of(world);
    let number_keys = numbers(&mut JointDef::weld(BodyId(0), None, [0.0; 2])).map(|(key, _)| key);
    for field in top.list("joint")? {
        let table = field.table(&[KEYS, &number_keys])?;
        let def = read_settings(&table, read_place(&table, &names, world)?)?;
        table.with_line(world.add_joint(def))?;
    }
    Ok(())
}

fn read_place(table: &Table, names: &Names, world: &World) -> Result<JointDef, Error> {
    let kind = table.require("kind")?.choice(&KINDS)?;
    let a = names.find(&table.require("a")?, world)?;
    let b = table.get("b").map(|field| names.find(&field, world)).transpose()?;
    let anchor = table.require("anchor")?.point()?;
    let point_if = |is_needed: bool, key: &str, whose: &str| match table.get(key) {
        Some(field) if !is_needed => Err(field.error(format!("is only for {whose}"))),
        None if !is_needed => Ok(None),
        _ => table.require(key)?.point().map(Some),
    };
    let anchor_b = point_if(kind.has_length(), "anchor_b", "a rope or a spring")?;
    let axis = point_if(kind == JointKind::Slider, "axis", "a slider")?;
    if kind == JointKind::Spring {
        table.require("stiffness")?;
    }
    let def = JointDef::new(kind, a, b, [anchor, anchor_b.unwrap_or(anchor)]);
    Ok(JointDef { axis: axis.unwrap_or(def.axis), ..def })
}

fn read_settings(table: &Table, mut def: JointDef) -> Result<JointDef, Error> {
    for (key, value) in numbers(&mut def) {
        *value = table.apply(*value, key, |_, field| field.number())?;
    }
    def = table.apply(def, "length", |def, field| Ok(def.length(field.number()?)))?;
    def = table.apply(def, "collide", |def, field| Ok(def.collide(field.flag()?)))?;
    def = table.apply(def, "limits", |def, field| match field.elements("[least, most]")?[..] {
        [least, most] => Ok(def.limits(least.number()?, most.number()?)),
        _ => Err(field.error("must be [least, most]")),
    })?;
    table.apply(def, "motor", |def, field| {
        let motor = field.table(&[&["speed", "max_force"]])?;
        Ok(def.motor(motor.require("speed")?.number()?, motor.require("max_force")?.number()?))
    })
}
