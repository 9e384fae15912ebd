//! Flows that shear, which a thick or crystalline liquid gets wrong.

use crate::support::*;
use std::f32::consts::{PI, TAU};
use vorofluid::{Material, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(
    a_vortex_lasts,
    a_vortex_decays_at_its_viscosity,
    heavy_liquid_falls_through_light_as_one_sharp_plume,
    a_spinning_square_grows_four_arms,
    a_tank_kept_awake_does_not_simmer,
    layers_of_two_liquids_fall_asleep,
);

/// The kinematic viscosity at which a Taylor–Green vortex of 0.5 m/s in a 1 m tank decays.
fn vortex_viscosity(bench: Bench, viscosity: f32, seconds: f32) -> f32 {
    let mut world = bench.world(WorldDef::new(1.0 / 64.0).walls([0.0, 0.0], [1.0, 1.5]).slip(true));
    let mut liquid = Material::liquid("liquid");
    liquid.viscosity = viscosity;
    let liquid = world.add_material(liquid).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 1.0]), liquid).unwrap();
    let mode = |at: Vec2| {
        let ((sin_x, cos_x), (sin_y, cos_y)) = ((PI * at.x).sin_cos(), (PI * at.y).sin_cos());
        Vec2::new(sin_x * cos_y, -cos_x * sin_y)
    };
    for (id, at) in world.ids().to_vec().into_iter().zip(world.positions().to_vec()) {
        world.set_velocity(id, 0.5 * mode(at)).unwrap();
    }
    let amplitude = |world: &World| {
        mean(world.positions().iter().zip(world.velocities()).map(|(&at, v)| v.dot(mode(at))))
    };
    let start = amplitude(&world);
    let left =
        record(&mut world, seconds, (60.0 * seconds) as usize, |world| amplitude(world) / start);
    let theory = |time: f32| (-2.0 * PI * PI * viscosity * time).exp();
    let rows = (1..).zip(&left).map(|(at, &now)| [at as f32 / 60.0, now, theory(at as f32 / 60.0)]);
    bench.plot(if viscosity > 0.0 { "viscous-vortex" } else { "vortex" }, rows);
    -left[left.len() - 1].ln() / (2.0 * PI * PI * seconds)
}

fn a_vortex_lasts(bench: Bench) {
    // A vortex that gained speed would show as a negative number.
    expect("Reynolds number", 0.5 / vortex_viscosity(bench, 0.0, 3.0), 250.0..);
}

fn a_vortex_decays_at_its_viscosity(bench: Bench) {
    expect("viscosity over the one given", vortex_viscosity(bench, 0.02, 3.0) / 0.02, 0.85..1.15);
}

fn heavy_liquid_falls_through_light_as_one_sharp_plume(bench: Bench) {
    let mut world = bench.tank(0.0125, [1.0, 2.2]);
    let mut heavy = Material::liquid("heavy");
    heavy.density = 1800.0;
    let heavy = world.add_material(heavy).unwrap();
    let interface = (0..=80).map(|k| k as f32 / 80.0).map(|x| [x, 1.0 - 0.15 * (TAU * x).sin()]);
    world.fill(&Shape::polygon(interface.clone().chain([[1.0, 0.0], [0.0, 0.0]])), WATER).unwrap();
    world.fill(&Shape::polygon(interface.chain([[1.0, 2.0], [0.0, 2.0]])), heavy).unwrap();
    run(&mut world, 3.0 / G.sqrt());
    let material = |id| world.particle(id).unwrap().material;
    let is_alone = |&&id: &&_| {
        world.neighbours(id).unwrap().into_iter().all(|other| material(other) != material(id))
    };
    let alone = world.ids().iter().filter(is_alone).count();
    expect("percent alone in the other liquid", 100.0 * alone as f32 / world.len() as f32, ..0.2);
    let lowest =
        positions_of(&world, heavy).into_iter().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    expect("the plume's tip, from 0.85 m", lowest.y, 0.1..0.5);
    expect("its place across the tank", lowest.x, 0.1..0.5);
}

fn a_spinning_square_grows_four_arms(bench: Bench) {
    let mut world = bench.world(WorldDef::new(1.0 / 64.0).gravity([0.0, 0.0]));
    world.fill(&Shape::rect([-0.5, -0.5], [0.5, 0.5]), Matter::new(WATER).spin(1.0)).unwrap();
    let area =
        |world: &World| world.surface().iter().map(|outline| signed_area(outline)).sum::<f32>();
    let (start, start_energy) = (area(&world), energy(&world));
    expect(
        "most energy over the start",
        most(record(&mut world, 2.0, 120, energy)) / start_energy,
        ..1.01,
    );
    expect("area over the start", area(&world) / start, 0.97..1.03);
    expect("share in one piece", world.blobs()[0].len() as f32 / world.len() as f32, 0.98..);
    let mut reach = [0.0f32; 36];
    for at in world.positions() {
        let sector = ((at.to_angle() / TAU + 1.0) * 36.0) as usize % 36;
        reach[sector] = reach[sector].max(at.length());
    }
    // The corners began at 0.71, and the sides at 0.5.
    let arms = (0..36).filter(|&k| reach[k] > 0.9 && reach[(k + 1) % 36] <= 0.9).count();
    assert_eq!(arms, 4, "{reach:?}");
}

fn a_tank_kept_awake_does_not_simmer(bench: Bench) {
    let mut world = bench.pool(0.02, [bench.size(1.6, 0.6), 1.2], 0.8);
    let mut speeds = Vec::new();
    for frame in 0..bench.size(900, 240) {
        // Any change of gravity wakes it.
        world.set_gravity([0.0, -G - 1e-5 * (frame % 2) as f32]).unwrap();
        world.step(1.0 / 60.0).unwrap();
        speeds.push(rms_speed(&world));
    }
    let late = mean(speeds.into_iter().rev().take(60));
    expect("percent of √(gH)", 100.0 * late / (0.8 * G).sqrt(), ..0.4);
}

fn layers_of_two_liquids_fall_asleep(bench: Bench) {
    for &density in bench.size(&[1250.0, 1500.0][..], &[1250.0]) {
        let mut world = bench.tank(0.02, [0.6, 0.6]);
        let mut heavy = Material::liquid("heavy");
        heavy.density = density;
        let heavy = world.add_material(heavy).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.12]), heavy).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.4]), WATER).unwrap();
        while !world.is_at_rest() {
            assert!(world.time() < 30.0, "at {density} kg/m³ it never sleeps");
            run(&mut world, 1.0);
        }
    }
}
