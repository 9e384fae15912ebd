//! A bad argument is an error that names it, and changes nothing.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{
    Backend, BodyDef, Emitter, Error, Material, Matter, Shape, Track, Vec2, World, WorldDef,
};

const WILD: [f32; 4] = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -3e38];

#[track_caller]
fn refuse<T>(world: &mut World, message: &str, call: impl FnOnce(&mut World) -> Result<T, Error>) {
    let before = world.snapshot();
    assert_refused(call(world), message);
    assert!(world.snapshot() == before, "the world changed");
}

fn disc() -> Shape {
    Shape::circle([0.5, 0.6], 0.1)
}

#[test]
fn wild_numbers_for_particles() {
    let world = &mut pond(Bench::Cpu);
    let id = world.ids()[0];
    for wild in WILD {
        let vector = Vec2::new(0.5, wild);
        refuse(world, "dt", |world| world.step(wild));
        refuse(world, "gravity", |world| world.set_gravity(vector));
        refuse(world, "position", |world| world.spawn(vector, WATER));
        refuse(world, "position", |world| world.set_position(id, vector));
        refuse(world, "velocity", |world| world.set_velocity(id, vector));
        refuse(world, "force", |world| world.apply_force(id, vector));
        refuse(world, "impulse", |world| world.apply_impulse(id, vector));
        refuse(world, "colour", |world| world.set_colour(id, [wild; 4]));
        refuse(world, "lifetime", |world| world.set_lifetime(id, -wild.abs()));
        refuse(world, "point", |world| world.nearest(vector));
        refuse(world, "point", |world| world.ray_cast(Vec2::ZERO, vector));
        let list = [(Vec2::splat(0.5), Vec2::ZERO), (Vec2::splat(0.6), vector)];
        refuse(world, "velocity", |world| world.spawn_group(&list, WATER));
        let water = Matter::new(WATER);
        let matters = [
            ("velocity", water.velocity(vector)),
            ("spin", water.spin(wild)),
            ("colour", water.colour([wild; 4])),
            ("lifetime", water.lifetime(-wild.abs())),
        ];
        for (name, matter) in matters {
            refuse(world, name, |world| world.fill(&disc(), matter));
            refuse(world, name, |world| world.spawn([0.5, 0.5], matter));
            refuse(world, name, |world| world.add_emitter(Emitter::new([0.5, 0.5], 0.1, matter)));
        }
        refuse(world, "width", |world| world.add_emitter(Emitter::new([0.5, 0.5], wild, water)));
        refuse(world, "position", |world| world.add_emitter(Emitter::new(vector, 0.1, water)));
    }
    refuse(world, "outside the walls", |world| world.spawn([1.5, 0.5], WATER));
    refuse(world, "substeps; the limit", |world| world.step(1e12));
    refuse(world, "threads", |world| world.set_backend(Backend::cpu().threads(0)));
}

#[test]
fn wild_numbers_and_wrong_kinds_for_bodies() {
    let world = &mut pond(Bench::Cpu);
    let defs = [BodyDef::fixed(disc()), BodyDef::kinematic(disc()), BodyDef::dynamic(disc(), 1.0)];
    let [fixed, moved, free] = defs.clone().map(|def| world.add_body(def).unwrap());
    let [fixed_def, moved_def, free_def] = defs;
    for wild in WILD {
        let vector = Vec2::new(wild, 0.5);
        refuse(world, "position", |world| world.move_body(moved, vector, 0.0));
        refuse(world, "angle", |world| world.place_body(fixed, Vec2::ONE, wild));
        refuse(world, "velocity", |world| world.set_body_velocity(free, vector, 0.0));
        refuse(world, "spin", |world| world.set_body_velocity(moved, Vec2::ONE, wild));
        refuse(world, "impulse", |world| world.apply_body_impulse(free, vector, Vec2::ONE));
        refuse(world, "point", |world| world.apply_body_impulse(free, Vec2::ONE, vector));
        let on_track = |track| moved_def.clone().track(track);
        let defs = [
            ("density", BodyDef::dynamic(disc(), wild)),
            ("angle", free_def.clone().angle(wild)),
            ("velocity", free_def.clone().velocity(vector)),
            ("spin", free_def.clone().spin(wild)),
            ("friction", free_def.clone().friction(wild)),
            ("restitution", free_def.clone().restitution(wild)),
            ("time", on_track(Track::new().to(wild, Vec2::ONE, 0.0))),
            ("offset", on_track(Track::new().to(1.0, vector, 0.0))),
            ("spin", on_track(Track::new().to(1.0, Vec2::ONE, wild))),
            ("start", on_track(Track::new().starting_at(wild))),
        ];
        for (name, def) in defs {
            refuse(world, name, |world| world.add_body(def));
        }
    }
    refuse(world, "inside a body", |world| world.spawn([0.5, 0.6], WATER));
    refuse(world, "must be kinematic", |world| world.move_body(free, Vec2::ONE, 0.0));
    refuse(world, "must be dynamic", |world| world.apply_body_impulse(moved, Vec2::X, Vec2::X));
    refuse(world, "make it kinematic", |world| world.set_body_velocity(fixed, Vec2::X, 0.0));
    refuse(world, "make it kinematic", |world| world.add_body(fixed_def.spin(1.0)));
    refuse(world, "only for a kinematic", |world| world.add_body(free_def.track(Track::new())));
    world.move_body(moved, [0.9, 0.9], 0.0).unwrap();
    refuse(world, "a swept body's velocity", |world| world.step(1e-12));
}

#[test]
fn unsound_shapes_wherever_they_are_given() {
    let world = &mut pond(Bench::Cpu);
    let region = world.add_region(disc()).unwrap();
    let many = (0..10_001).map(|k| Vec2::from_angle(6e-4 * k as f32));
    let mut shapes = vec![
        ("radius", Shape::circle([0.5, 0.5], 0.0)),
        ("no size", Shape::polygon([[0.0f32; 2]; 0])),
        ("no size", Shape::rect([0.2, 0.2], [0.2, 0.8])),
        ("no area", Shape::polygon([[0.0, 0.0], [0.5, 0.5], [1.0, 1.0]])),
        ("cross itself", Shape::polygon([[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.5]])),
        ("at most 10000 corners", Shape::polygon(many)),
    ];
    for wild in WILD {
        shapes.push(("radius", Shape::circle([0.5, 0.5], wild)));
        shapes.push(("must be finite", Shape::circle([wild, 0.5], 0.1)));
        shapes.push(("must be finite", Shape::rect([0.0, 0.0], [1.0, wild])));
    }
    let wall = Shape::polyline([[0.0, 0.0], [1.0, 1.0]]);
    refuse(world, "no mass", |world| world.add_body(BodyDef::dynamic(wall.clone(), 500.0)));
    for (message, shape) in &shapes {
        refuse(world, message, |world| world.add_body(BodyDef::fixed(shape.clone())));
    }
    for (message, shape) in shapes.into_iter().chain([("polyline has no area", wall)]) {
        refuse(world, message, |world| world.fill(&shape, WATER));
        refuse(world, message, |world| world.particles_in(&shape));
        refuse(world, message, |world| world.remove_particles_in(&shape));
        refuse(world, message, |world| world.add_drain(shape.clone()));
        refuse(world, message, |world| world.add_region(shape.clone()));
        refuse(world, message, |world| world.set_region(region, shape.clone()));
    }
}

#[test]
fn unsound_materials() {
    let world = &mut pond(Bench::Cpu);
    type Number = fn(&mut Material) -> &mut f32;
    let numbers: [(&str, Number); 7] = [
        ("density", |material| &mut material.density),
        ("viscosity", |material| &mut material.viscosity),
        ("surface_tension", |material| &mut material.surface_tension),
        ("mixing", |material| &mut material.mixing),
        ("stiffness", |material| &mut material.stiffness),
        ("breaking_strain", |material| &mut material.breaking_strain),
        ("friction", |material| &mut material.friction),
    ];
    for (name, number) in numbers {
        for wild in [f32::NAN, -1.0] {
            let mut material = Material::liquid("water");
            *number(&mut material) = wild;
            refuse(world, name, |world| world.set_material(WATER, material));
        }
    }
    for name in ["", " ", "two\nlines", " WATER"] {
        refuse(world, "name", |world| world.add_material(Material::liquid(name)));
    }
    refuse(world, "kind", |world| world.set_material(WATER, Material::solid("water")));
    refuse(world, "name", |world| world.set_material(WATER, Material::liquid("brine")));
    for number in 1..256 {
        let id = world.add_material(Material::liquid(format!("dye {number}"))).unwrap();
        assert_eq!(id.index(), number);
    }
    refuse(world, "a world holds 256", |world| world.add_material(Material::liquid("last")));
}

#[test]
fn unsound_settings() {
    let def = WorldDef::new(0.1);
    let mut defs = vec![
        ("spacing", WorldDef::new(0.0)),
        ("max_particles", def.clone().max_particles(usize::MAX)),
        ("two spacings", def.clone().walls([0.0, 0.0], [5.0, 0.1])),
    ];
    for wild in WILD {
        defs.push(("spacing", WorldDef::new(wild)));
        defs.push(("gravity", def.clone().gravity([0.0, wild])));
        defs.push(("walls", def.clone().walls([0.0, 0.0], [1.0, wild])));
        defs.push(("compression", def.clone().compression(wild)));
    }
    defs.into_iter().for_each(|(name, def)| assert_refused(World::new(def, Backend::cpu()), name));
}
