//! Foam, spray and bubbles against theory, and that the flow does not notice them.

use std::collections::HashMap;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, Fleck, FleckKind, Scene, Shape, Vec2, World};

const FRAME: f32 = 1.0 / 60.0;
pub const POOL: &str = "
    [world]
    spacing = 0.03
    walls = [[0.0, 0.0], [1.2, 1.5]]
    foam = 1.0
    [[fill]]
    box = [[0.0, 0.0], [1.2, 0.5]]
";
pub const JET: &str = "
    [[emitter]]
    position = [0.6, 0.9]
    width = 0.1
    velocity = [0.5, -3.5]
    duration = 0.4
";

pub fn build(tables: &[&str], backend: Backend) -> World {
    Scene::parse(&format!("version = 1\n{}", tables.concat())).unwrap().build(backend).unwrap()
}

pub fn run(world: &mut World, frames: usize) {
    (0..frames).for_each(|_| world.step(FRAME).unwrap());
}

fn flecks(world: &World) -> Vec<Fleck> {
    world.foam().collect()
}

pub fn of_kind(world: &World, kind: FleckKind) -> HashMap<u64, Fleck> {
    world.foam().filter(|fleck| fleck.kind == kind).map(|fleck| (fleck.number, fleck)).collect()
}

fn backends() -> Vec<Backend> {
    #[cfg(feature = "gpu")]
    return vec![Backend::cpu(), Backend::gpu()];
    #[cfg(not(feature = "gpu"))]
    vec![Backend::cpu()]
}

#[test]
fn a_plunging_jet_makes_all_three_kinds_and_the_flow_keeps_its_bits_on_both_back_ends() {
    for backend in backends() {
        let [mut foamy, mut plain] = [(); 2].map(|()| build(&[POOL, JET], backend.clone()));
        plain.set_foam_amount(0.0).unwrap();
        run(&mut foamy, 24);
        run(&mut plain, 24);
        assert_eq!(foamy.positions(), plain.positions());
        assert_eq!(foamy.velocities(), plain.velocities());
        assert_eq!(plain.foam().count(), 0);
        for kind in [FleckKind::Spray, FleckKind::Foam, FleckKind::Bubble] {
            assert!(!of_kind(&foamy, kind).is_empty(), "no {kind:?} on {}", foamy.adapter());
        }
        // The jet carries its air down.
        let bubbles = of_kind(&foamy, FleckKind::Bubble).into_values();
        assert!(bubbles.filter(|fleck| fleck.position.y < 0.4).count() > 10);
    }
}

#[test]
fn still_water_gentle_waves_a_falling_block_and_honey_make_none() {
    let slope = "[[fill]]\npolygon = [[0.0, 0.5], [1.2, 0.5], [0.0, 0.58]]\n";
    let honey = "[[material]]\nname = 'water'\nviscosity = 0.05\n";
    let falling = "[world]\nspacing = 0.03\nfoam = 1\n[[fill]]\nbox = [[0, 0], [0.5, 0.5]]\n";
    for tables in [&[POOL][..], &[POOL, slope], &[falling], &[POOL, JET, honey]] {
        let mut world = build(tables, Backend::cpu());
        for _ in 0..40 {
            run(&mut world, 1);
            assert_eq!(world.foam().count(), 0, "{tables:?} at {} s", world.time());
        }
    }
}

#[test]
fn spray_follows_a_parabola() {
    let (mut world, seconds, mut followed) = (build(&[POOL, JET], Backend::cpu()), 0.07, 0);
    for _ in 0..14 {
        let before = of_kind(&world, FleckKind::Spray);
        [0.01, 0.04, 0.02].into_iter().for_each(|dt| world.step(dt).unwrap());
        for (number, after) in of_kind(&world, FleckKind::Spray) {
            let Some(before) = before.get(&number) else { continue };
            let mean_velocity = before.velocity + 0.5 * world.gravity() * seconds;
            assert!(after.position.distance(before.position + mean_velocity * seconds) < 1e-5);
            followed += 1;
        }
    }
    assert!(followed >= 10, "{followed}");
}

#[test]
fn bubbles_rise_at_the_speed_for_their_size_become_foam_and_die() {
    let mut world = build(&[POOL, JET], Backend::cpu());
    run(&mut world, 36);
    // Syrup stops the flow, so that only buoyancy is left.
    let mut syrup = world.material(vorofluid::MaterialId::WATER).unwrap().clone();
    syrup.viscosity = 1.0;
    world.set_material(vorofluid::MaterialId::WATER, syrup).unwrap();
    run(&mut world, 30);
    let before = of_kind(&world, FleckKind::Bubble);
    run(&mut world, 6);
    let ratio = |after: Fleck| {
        let rise = after.position.y - before.get(&after.number)?.position.y;
        Some(rise / (6.0 * FRAME * (9.81 * after.radius).sqrt()))
    };
    let mut ratios: Vec<f32> =
        of_kind(&world, FleckKind::Bubble).into_values().filter_map(ratio).collect();
    ratios.sort_by(f32::total_cmp);
    assert!(ratios.len() > 10 && (ratios[ratios.len() / 2] - 1.0).abs() < 0.15, "{ratios:?}");

    run(&mut world, 30);
    let foam = of_kind(&world, FleckKind::Foam);
    assert!(foam.keys().any(|number| before.contains_key(number)));
    assert!(foam.values().all(|fleck| fleck.position.y > 0.45));
    (0..16).for_each(|_| world.step(0.5).unwrap());
    assert_eq!(world.foam().count(), 0);
}

#[test]
fn no_fleck_gets_through_a_thin_wall() {
    let wall = "[[obstacle]]\npolyline = [[0.85, 0.0], [0.85, 1.5]]\n";
    let mut world = build(&[POOL, JET, wall], Backend::cpu());
    let mut beside = 0;
    for _ in 0..60 {
        run(&mut world, 1);
        // One that rides on a particle may overhang it by half a spacing.
        assert!(world.foam().all(|fleck| fleck.position.x < 0.85 + 0.015));
        beside += world.foam().filter(|fleck| fleck.position.x > 0.8).count();
    }
    assert!(beside > 20);
}

#[test]
fn a_snapshot_goes_on_with_the_same_foam_and_a_capture_keeps_the_amount() {
    let mut world = build(&[POOL, JET], Backend::cpu().threads(1));
    world.set_foam_amount(2.5).unwrap();
    run(&mut world, 20);
    let mut copy = World::from_snapshot(&world.snapshot(), Backend::cpu().threads(2)).unwrap();
    run(&mut world, 6);
    run(&mut copy, 6);
    assert!(!flecks(&world).is_empty() && flecks(&world) == flecks(&copy));
    let captured = Scene::capture(&world).build(Backend::cpu()).unwrap();
    assert_eq!((captured.foam_amount(), captured.foam().count()), (2.5, 0));
}

#[test]
fn foam_shows_in_pictures_and_goes_with_its_liquid_or_its_setting() {
    let mut world = build(&[POOL, JET], Backend::cpu());
    run(&mut world, 26);
    let camera = Camera::fit((Vec2::ZERO, Vec2::new(1.2, 1.0)), [240, 200]);
    let redness = |world: &World| {
        let picture = Picture::draw(world, &camera, View::Liquid);
        picture.pixels().iter().map(|pixel| f32::from(pixel[0])).sum::<f32>()
    };
    let mut plain = World::from_snapshot(&world.snapshot(), Backend::cpu()).unwrap();
    plain.set_foam_amount(0.0).unwrap();
    assert!(plain.foam().count() == 0 && redness(&world) > 1.03 * redness(&plain));

    world.remove_particles_in(&Shape::circle([0.6, 0.6], 2.0)).unwrap();
    assert!(world.foam().all(|fleck| fleck.kind == FleckKind::Spray));
    run(&mut world, 90);
    assert_eq!(world.foam().count(), 0);
}

#[test]
fn a_bad_amount_is_refused() {
    let mut world = build(&[POOL], Backend::cpu());
    for amount in [-1.0, 11.0, f32::NAN, f32::INFINITY] {
        let error = world.set_foam_amount(amount).unwrap_err();
        assert!(error.to_string().starts_with("foam must be from 0 to 10"), "{error}");
    }
    assert_eq!(world.foam_amount(), 1.0);
    let scene = Scene::parse("version = 1\n[world]\nspacing = 0.1\nfoam = -2").unwrap();
    let error = scene.build(Backend::cpu()).unwrap_err().to_string();
    assert!(error.contains("line 4") && error.contains("foam must be"), "{error}");
}
