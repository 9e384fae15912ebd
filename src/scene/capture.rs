//! A world as the text of a scene.

use super::format::VERSION;
use super::joints::{self, Names};
use super::writer::{Writer, colour, pair, quoted, rows};
use super::{fields, matter};
use crate::geometry::shape::{Form, Shape};
use crate::graph::{Retriangulation, Strategy};
use crate::{BodyDef, BodyKind, Emitter, Material, MaterialId, MaterialKind, Particle, Track};
use crate::{BodyId, JointDef, JointKind, World, WorldDef};
use glam::Vec2;
use std::collections::{BTreeMap, HashMap};

pub(super) fn write(world: &World) -> String {
    let mut out = Writer::default();
    out.key("version", VERSION);
    settings(&mut out, world);
    world.materials().for_each(|(id, found)| material(&mut out, id, found));
    bodies_and_joints(&mut out, world);
    for (_, field) in world.fields() {
        fields::write(&mut out, field);
        field.area().into_iter().for_each(|area| shape(&mut out, area));
    }
    world.emitters().for_each(|(_, found)| emitter(&mut out, world, found));
    for (_, area) in world.drains() {
        out.table("[[drain]]");
        shape(&mut out, area);
    }
    let mut by_material = vec![Vec::new(); world.materials().count()];
    for particle in world.ids().iter().filter_map(|&id| world.particle(id).ok()) {
        if world.check_motion(particle.position, particle.velocity).is_ok() {
            by_material[particle.material.index()].push(particle);
        }
    }
    for ((_, material), particles) in world.materials().zip(&by_material) {
        if !particles.is_empty() {
            fill(&mut out, world, material, particles);
        }
    }
    out.finish()
}

fn settings(out: &mut Writer, world: &World) {
    out.table("[world]");
    out.number("spacing", world.spacing());
    out.key("gravity", pair(world.gravity()));
    if let Some((low, high)) = world.walls() {
        out.key("walls", rows([low, high].map(pair), 2));
    }
    out.unless_default("slip", world.walls_slip(), false);
    let default = WorldDef::new(world.spacing());
    out.unless_default("wall_friction", world.wall_friction(), default.wall_friction);
    out.unless_default("wall_restitution", world.wall_restitution(), default.wall_restitution);
    out.unless_default(
        "wall_contact_angle",
        world.wall_contact_angle(),
        default.wall_contact_angle,
    );
    out.number("compression", world.compression());
    out.number("max_particles", world.max_particles());
    out.unless_default("foam", world.foam_amount(), 0.0);
    if world.strategy() != Strategy::default() {
        graph(out, world.strategy());
    }
}

fn graph(out: &mut Writer, strategy: Strategy) {
    out.table("[graph]");
    out.key("strategy", quoted(strategy.name()));
    strategy.x().into_iter().for_each(|x| out.number("x", x));
    strategy.padding().into_iter().for_each(|layers| out.number("padding", layers));
    out.unless_default("key_frames", strategy.key_frames().unwrap_or(0), 0);
    if strategy.retriangulation() == Some(Retriangulation::Cold) {
        out.key("retriangulation", quoted("cold"));
    }
}

fn material(out: &mut Writer, id: MaterialId, material: &Material) {
    let mut default = Material::of_kind(material.kind, &material.name);
    if id == MaterialId::WATER && *material == Material::liquid("water") {
        return;
    }
    out.table("[[material]]");
    out.key("name", quoted(&material.name));
    if let Some((kind, _)) = matter::KINDS.iter().find(|(_, kind)| *kind == material.kind) {
        out.key("kind", quoted(kind));
    }
    out.key("colour", colour(material.colour));
    out.unless_default("layer", material.layer, default.layer);
    let mut material = material.clone();
    for ((key, value), (_, default)) in
        matter::numbers(&mut material).into_iter().zip(matter::numbers(&mut default))
    {
        out.unless_default(key, value, default);
    }
}

/// Its key and its value.
fn shape_entry(shape: &Shape) -> (&'static str, String) {
    let (corners, (low, high)) = (shape.outline(), shape.bounds());
    let is_axis_aligned = |side: usize| corners[side].cmpeq(corners[(side + 1) % 4]).any();
    match shape.0 {
        Form::Circle { centre, radius } => {
            let (centre, radius) = (pair(centre.as_vec2()), radius as f32);
            ("circle", format!("{{ center = {centre}, radius = {radius:?} }}"))
        }
        Form::Polygon(_) if corners.len() == 4 && (0..4).all(is_axis_aligned) => {
            ("box", rows([low, high].map(pair), 2))
        }
        Form::Polygon(_) => ("polygon", rows(corners.into_iter().map(pair), 4)),
        Form::Polyline(_) => ("polyline", rows(corners.into_iter().map(pair), 4)),
    }
}

fn shape(out: &mut Writer, shape: &Shape) {
    let (key, value) = shape_entry(shape);
    out.key(key, value);
}

/// A joint needs each of its bodies to have a name of its own, and gives it one if need be.
fn bodies_and_joints(out: &mut Writer, world: &World) {
    let mut bodies: BTreeMap<BodyId, BodyDef> = world.body_defs().collect();
    let ends = |def: &JointDef| [Some(def.a), def.b].into_iter().flatten();
    let is_whole = |def: &JointDef| ends(def).all(|id| bodies.contains_key(&id));
    let (joints, names): (Vec<_>, _) =
        (world.joint_defs().filter(is_whole).collect(), Names::of(world));
    for id in joints.iter().flat_map(ends) {
        bodies.entry(id).and_modify(|def| {
            if def.name.as_ref().is_none_or(|name| names.bodies(name).len() > 1) {
                let mut tries =
                    (0..).map(|primes| format!("body {}{}", id.number(), "'".repeat(primes)));
                def.name = tries.find(|name| names.bodies(name).is_empty());
            }
        });
    }
    bodies.values().for_each(|def| body(out, def));
    for def in joints {
        joint(out, def, |id| quoted(bodies[&id].name.as_deref().unwrap_or_default()));
    }
}

fn joint(out: &mut Writer, mut def: JointDef, name_of: impl Fn(BodyId) -> String) {
    let mut default = JointDef::new(def.kind, def.a, def.b, def.anchors);
    out.table("[[joint]]");
    if let Some((kind, _)) = joints::KINDS.iter().find(|(_, kind)| *kind == def.kind) {
        out.key("kind", quoted(kind));
    }
    out.key("a", name_of(def.a));
    def.b.into_iter().for_each(|b| out.key("b", name_of(b)));
    out.key("anchor", pair(def.anchors[0]));
    if let Some(length) = def.length {
        out.key("anchor_b", pair(def.anchors[1]));
        out.number("length", length);
    }
    if def.kind == JointKind::Slider {
        out.key("axis", pair(def.axis));
    }
    def.limits.into_iter().for_each(|limits| out.key("limits", pair(limits.into())));
    if def.motor != default.motor {
        out.number("motor.speed", def.motor.speed);
        out.number("motor.max_force", def.motor.max_force);
    }
    out.unless_default("collide", def.collide, default.collide);
    // A spring must give its stiffness, even one of 0.
    default.stiffness = if def.kind == JointKind::Spring { f32::NAN } else { 0.0 };
    for ((key, value), (_, default)) in
        joints::numbers(&mut def).into_iter().zip(joints::numbers(&mut default))
    {
        out.unless_default(key, value, default);
    }
}

fn body(out: &mut Writer, def: &BodyDef) {
    let (first, default) = (&def.parts[0], BodyDef::fixed(def.parts[0].shape.clone()));
    out.table(if def.kind == BodyKind::Dynamic { "[[body]]" } else { "[[obstacle]]" });
    def.name.iter().for_each(|name| out.key("name", quoted(name)));
    shape(out, &first.shape);
    if def.parts.len() > 1 {
        let parts =
            def.parts[1..].iter().map(|part| match (shape_entry(&part.shape), part.density) {
                ((key, value), density) if density == first.density => {
                    format!("{{ {key} = {value} }}")
                }
                ((key, value), density) => format!("{{ {key} = {value}, density = {density:?} }}"),
            });
        out.key("parts", rows(parts, 1));
    }
    out.unless_default("angle", def.angle, default.angle);
    out.unless_default("density", first.density, 0.0);
    out.unless_default("moving", def.kind == BodyKind::Kinematic, false);
    if def.velocity != Vec2::ZERO {
        out.key("velocity", pair(def.velocity));
    }
    out.unless_default("spin", def.spin, default.spin);
    out.unless_default("slip", def.slip, default.slip);
    out.unless_default("friction", def.friction, default.friction);
    out.unless_default("restitution", def.restitution, default.restitution);
    out.unless_default("contact_angle", def.contact_angle, default.contact_angle);
    out.unless_default("carvable", def.is_carvable, default.is_carvable);
    let (own, usual) = (def.dynamics, default.dynamics);
    out.unless_default("lock_rotation", own.lock_rotation, usual.lock_rotation);
    out.unless_default("linear_damping", own.linear_damping, usual.linear_damping);
    out.unless_default("angular_damping", own.angular_damping, usual.angular_damping);
    out.unless_default("gravity_scale", own.gravity_scale, usual.gravity_scale);
    out.unless_default("layer", def.layer, default.layer);
    out.unless_default("passes", &def.passes, &default.passes);
    def.track.iter().for_each(|found| track(out, found));
}

fn track(out: &mut Writer, track: &Track) {
    let stops = track.stops.iter().map(|&(time, pose)| {
        let (time, offset, angle) = (time as f32, pair(pose.truncate().as_vec2()), pose.z as f32);
        format!("{{ time = {time:?}, offset = {offset}, angle = {angle:?} }}")
    });
    out.key("track.stops", rows(stops, 1));
    out.unless_default("track.eased", track.eased, false);
    out.unless_default("track.repeated", track.repeated, false);
    out.unless_default("track.start", track.start, 0.0);
}

fn emitter(out: &mut Writer, world: &World, emitter: &Emitter) {
    let matter = &emitter.matter;
    out.table("[[emitter]]");
    if let Ok(material) = world.material(matter.material) {
        out.key("material", quoted(&material.name));
    }
    out.key("position", pair(emitter.position));
    out.number("width", emitter.width);
    out.key("velocity", pair(matter.velocity));
    out.unless_default("duration", emitter.duration, f32::INFINITY);
    matter.colour.into_iter().for_each(|own| out.key("colour", colour(own)));
    out.unless_default("lifetime", matter.lifetime, f32::INFINITY);
    out.unless_default("user_data", matter.user_data, 0);
}

fn fill(out: &mut Writer, world: &World, material: &Material, particles: &[Particle]) {
    out.table("[[fill]]");
    out.key("material", quoted(&material.name));
    let motions = particles.iter().map(|&Particle { position: at, velocity, .. }| {
        format!("[{:?}, {:?}, {:?}, {:?}]", at.x, at.y, velocity.x, velocity.y)
    });
    out.key("particles", rows(motions, 1));
    let colours = particles.iter().map(|particle| particle.colour);
    out.shared_or_each(["colour", "colours"], colours, material.colour, colour);
    let lifetimes = particles.iter().map(|particle| particle.lifetime);
    out.shared_or_each(["lifetime", "lifetimes"], lifetimes, f32::INFINITY, |own| {
        format!("{own:?}")
    });
    let numbers = particles.iter().map(|particle| particle.user_data);
    out.shared_or_each(["user_data", "user_data_list"], numbers, 0, |own| own.to_string());

    // Without its bonds a squashed solid would keep its shape, and a shattered one would heal.
    if material.kind == MaterialKind::Solid {
        let places: HashMap<usize, usize> =
            particles.iter().enumerate().map(|(place, own)| (own.index, place)).collect();
        let places = &places;
        let bonds = particles.iter().enumerate().flat_map(|(place, particle)| {
            world.bonds_at(particle.index).filter_map(move |(other, length)| {
                let other = places.get(&other).filter(|&&other| other > place)?;
                Some(format!("[{place}, {other}, {length:?}]"))
            })
        });
        out.key("bonds", rows(bonds, 3));
    }
}
