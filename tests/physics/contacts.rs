//! Bodies against one another, the obstacles and the walls. Contacts are solved on the host, so
//! one back end is enough.

use crate::support::*;
use vorofluid::{Body, BodyDef, BodyId, Shape, Vec2, World};

const FRAME: f32 = 1.0 / 60.0;

fn crate_at(corner: impl Into<Vec2>, side: f32, density: f32) -> BodyDef {
    let corner = corner.into();
    BodyDef::dynamic(Shape::rect(corner, corner + side), density)
}

fn body(world: &World, id: BodyId) -> &Body {
    world.body(id).unwrap()
}

/// Returns the top one of a stack of crates, which have these densities from the floor up.
fn stack(spacing: f32, side: f32, densities: &[f32]) -> (World, BodyId) {
    let mut world = Bench::Cpu.tank(spacing, [12.0 * side; 2]);
    let mut top = None;
    for (level, &density) in densities.iter().enumerate() {
        top = world.add_body(crate_at([6.0 * side, level as f32 * side], side, density)).ok();
    }
    (world, top.unwrap())
}

/// How far the top of a stack of half-metre crates has sunk after 3 s in rapier alone.
fn sag_in_plain_rapier(densities: &[f32]) -> f32 {
    use rapier2d::prelude::*;
    let mut world = PhysicsWorld::new();
    world.insert_collider(ColliderBuilder::cuboid(5.0, 1.0).translation(-Vec2::Y), None);
    let mut top = None;
    for (level, &density) in densities.iter().enumerate() {
        let at = Vec2::new(0.0, 0.25 + 0.5 * level as f32);
        let collider = ColliderBuilder::cuboid(0.25, 0.25).density(density);
        top = Some((world.insert(RigidBodyBuilder::dynamic().translation(at), collider).0, at));
    }
    (0..180).for_each(|_| world.step());
    top.map(|(handle, at)| at.y - world.bodies[handle].translation().y).unwrap()
}

#[test]
fn stacks_stand_as_in_plain_rapier_with_steps_of_any_length() {
    for densities in [&[500.0; 10][..], &[500.0, 20_000.0]] {
        let plain = sag_in_plain_rapier(densities);
        for (spacing, dt) in [(0.03, FRAME), (0.03, 1e-3), (0.03, 0.5), (0.2, FRAME), (0.2, 0.1)] {
            let (mut world, top) = stack(spacing, 0.5, densities);
            let start = body(&world, top).position();
            record(&mut world, 3.0, (3.0 / dt) as usize, |_| ());
            let moved = body(&world, top).position().distance(start);
            let what = format!("{} crates, {spacing} m, {dt} s: metres moved", densities.len());
            expect(&what, moved, ..plain);
            assert!(world.is_at_rest(), "{what}");
        }
    }
}

#[test]
fn a_tiny_stack_is_as_firm_as_a_large_one() {
    let (mut world, top) = stack(3e-4, 0.005, &[500.0; 10]);
    let start = body(&world, top).position();
    run(&mut world, 0.3);
    let moved = body(&world, top).position().distance(start) / 0.005;
    expect("crates moved", moved, ..sag_in_plain_rapier(&[500.0; 10]) / 0.5);
}

#[test]
fn a_short_step_does_not_kick_a_stack() {
    for (frames, short) in [(12, 1e-3), (12, 1e-4), (12, 1e-7), (12, 1e-15), (90, 1e-4)] {
        let (mut world, top) = stack(0.03, 0.5, &[500.0; 8]);
        run(&mut world, frames as f32 * FRAME);
        // This wakes a stack that has gone to sleep.
        world.add_body(BodyDef::fixed(Shape::circle([0.5, 5.0], 0.1))).unwrap();
        let height = body(&world, top).position().y;
        for dt in [short, FRAME, FRAME].repeat(10) {
            world.step(dt).unwrap();
            let top = body(&world, top);
            assert!(top.velocity().length() < 0.03, "{} m/s after {short} s", top.velocity());
            assert!((top.position().y - height).abs() < 2e-3, "{} after {short} s", top.position());
        }
    }
}

fn motions(world: &World) -> Vec<(Vec2, f32, Vec2, f32)> {
    let motion = |of: &Body| (of.position(), of.angle(), of.velocity(), of.spin());
    world.bodies().map(|(_, body)| motion(body)).collect()
}

#[test]
fn a_tumbling_pile_resumes_to_the_bit() {
    let mut world = Bench::Cpu.tank(0.05, [3.0, 6.0]);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.0, 1.0], [1.0, 0.3], [2.0, 0.2]]))).unwrap();
    world.add_body(BodyDef::kinematic(Shape::circle([2.5, 0.3], 0.2)).spin(2.0)).unwrap();
    for k in 0..16 {
        let at = Vec2::new(0.3 + 0.55 * (k % 4) as f32, 1.2 + 0.5 * (k / 4) as f32);
        let ball = BodyDef::dynamic(Shape::circle(at, 0.15), 800.0).restitution(0.5);
        world.add_body(if k % 3 == 0 { ball } else { crate_at(at, 0.3, 500.0) }).unwrap();
    }
    for _ in 0..6 {
        let mut copy = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
        for dt in [FRAME, 1e-4, 0.05].repeat(6) {
            world.step(dt).unwrap();
            copy.step(dt).unwrap();
        }
        assert_eq!(motions(&copy), motions(&world));
    }
}
