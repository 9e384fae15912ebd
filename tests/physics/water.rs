//! Plain water in a box.

use crate::support::*;
use std::f32::consts::PI;
use vorofluid::{Matter, Scene, Shape, Vec2, WorldDef};

on_each_backend!(
    sloshing_keeps_time_and_amplitude,
    a_dam_break_front_follows_martin_and_moyce,
    a_still_column_stays_still,
    a_large_dam_break_loses_nothing_and_gains_no_energy,
    stirred_water_comes_to_rest_with_its_volume,
    colliding_blobs_keep_their_momentum,
    a_tank_of_any_size_needs_no_tuning,
);

fn sloshing_keeps_time_and_amplitude(bench: Bench) {
    let (length, depth) = (0.8, 0.4);
    let mut world = bench.tank(0.01, [length, 2.0 * depth]);
    let water =
        Shape::polygon([[0.0, 0.0], [length, 0.0], [length, 0.9 * depth], [0.0, 1.1 * depth]]);
    world.fill(&water, WATER).unwrap();
    let wavenumber = PI / length;
    let theory = 2.0 * PI / (G * wavenumber * (wavenumber * depth).tanh()).sqrt();

    let offset = |world: &vorofluid::World| centre(world.positions()).x - 0.5 * length;
    let start = offset(&world).abs();
    let swing = record(&mut world, 4.2 * theory, 210, offset);
    bench.plot("sloshing", beside_cosine(&swing, 50.0));
    expect("period over theory", period(&swing, theory / 50.0) / theory, 0.99..1.01);
    expect(
        "amplitude left",
        most(swing[190..].iter().map(|offset| offset.abs())) / start,
        0.9..1.01,
    );
}

fn a_dam_break_front_follows_martin_and_moyce(bench: Bench) {
    // Martin and Moyce (1952): T = t·√(2g/a) and Z = front / a, for a column a wide and 2a high.
    const TIMES: [f32; 14] =
        [0.84, 1.19, 1.43, 1.63, 1.83, 1.98, 2.2, 2.32, 2.51, 2.65, 2.83, 2.98, 3.11, 3.33];
    const FRONTS: [f32; 14] =
        [1.22, 1.44, 1.67, 1.89, 2.11, 2.33, 2.56, 2.78, 3.0, 3.22, 3.44, 3.67, 3.89, 4.11];
    let width = 0.4;
    let mut world = bench.tank(0.01, [6.0 * width, 3.0 * width]);
    world.fill(&Shape::rect([0.0, 0.0], [width, 2.0 * width]), WATER).unwrap();
    let mut ratios = Vec::new();
    for (time, front) in TIMES.into_iter().zip(FRONTS) {
        world.step(f64::from(time / (2.0 * G / width).sqrt()) - world.time()).unwrap();
        ratios.push(most(world.positions().iter().map(|position| position.x)) / width / front);
    }
    bench
        .plot("front", (0..TIMES.len()).map(|at| [TIMES[at], ratios[at] * FRONTS[at], FRONTS[at]]));
    expect("farthest ahead", most(ratios.iter().copied()), ..1.18);
    expect("farthest behind", -most(ratios.iter().map(|ratio| -ratio)), 0.95..);
}

fn a_still_column_stays_still(bench: Bench) {
    let mut world = bench.pool(0.01, [bench.size(0.4, 0.16), 1.5], 1.0);
    run(&mut world, 6.0);
    expect("height", 2.0 * centre(world.positions()).y, 0.975..1.025);
    let profile = world.positions().iter().zip(world.pressures());
    let profile: Vec<Vec2> =
        profile.map(|(position, &pressure)| Vec2::new(position.y, pressure)).collect();
    bench.plot("column", profile.iter().map(|at| [at.x, at.y, 1000.0 * G * (1.0 - at.x)]));
    expect("pressure gradient over ρg", -slope(&profile) / (1000.0 * G), 0.95..1.05);
    expect("rms speed over √(gH)", rms_speed(&world) / G.sqrt(), ..0.01);
}

fn a_large_dam_break_loses_nothing_and_gains_no_energy(bench: Bench) {
    let scene = Scene::builtin("dam-break-20k").unwrap();
    let scene = Scene::parse(
        &scene.text().replace("spacing = 0.01", bench.size("spacing = 0.01", "spacing = 0.02")),
    );
    let mut world = scene.unwrap().build(bench.backend()).unwrap();
    let (count, start) = (world.len(), energy(&world));
    expect("particles over nominal", count as f32 / bench.size(20_000.0, 5_000.0), 0.99..1.01);
    let mut largest_cavity = 0.0f32;
    let energies = record(&mut world, 2.0, 120, |world| {
        assert_eq!(world.len(), count);
        assert_inside_walls(world);
        if world.time() > 1.5 {
            // Bubbles wind clockwise.
            let area = |outline: &Vec<Vec2>| -signed_area(outline);
            largest_cavity = world.surface().iter().map(area).fold(largest_cavity, f32::max);
        }
        energy(world)
    });
    bench
        .plot("energy", (1..).zip(&energies).map(|(at, now)| [at as f32 / 60.0, now / start, 1.0]));
    expect("most energy over the start", most(energies) / start, ..1.01);
    expect("the cavity under the plunging wave, in m²", largest_cavity, 0.03..);
    let stats = world.stats();
    expect("share of rebuilds", stats.graph_rebuilds as f32 / stats.graph_updates as f32, ..0.01);
}

fn stirred_water_comes_to_rest_with_its_volume(bench: Bench) {
    for compression in bench.size(&[0.02, 0.1, 0.2][..], &[0.02]) {
        let def = WorldDef::new(bench.size(0.01, 0.02))
            .walls([0.0, 0.0], [0.3, 2.0])
            .compression(*compression);
        let mut world = bench.world(def);
        world.fill(&Shape::rect([0.0, 0.0], [0.2, 1.2]), WATER).unwrap();
        run(&mut world, 13.0);
        let speed = mean(record(&mut world, 1.0, 60, rms_speed));
        let shrinkage = 1.0 - 2.0 * centre(world.positions()).y / 0.8;
        expect("shrinkage over the compression", shrinkage / compression, 0.0..0.8);
        expect("rms speed over √(gH)", speed / (0.8 * G).sqrt(), ..0.015);
    }
}

fn colliding_blobs_keep_their_momentum(bench: Bench) {
    let mut world = bench.world(WorldDef::new(0.01).gravity([0.0, 0.0]));
    world
        .fill(&Shape::circle([-0.2, 0.03], 0.15), Matter::new(WATER).velocity([1.0, 0.0]))
        .unwrap();
    let count = world.len();
    world
        .fill(&Shape::circle([0.2, -0.03], 0.12), Matter::new(WATER).velocity([-1.5, 0.2]))
        .unwrap();
    let (start, blob, speed) =
        (centre(world.velocities()), count as f32 / world.len() as f32, rms_speed(&world));
    let drifts = record(&mut world, 0.6, 36, |world| centre(world.velocities()).distance(start));
    expect(
        "drift in millionths of a blob's momentum",
        1e6 * most(drifts) / (0.96 * blob),
        ..1000.0,
    );
    expect("rms speed over the start", rms_speed(&world) / speed, 0.5..0.999);
}

fn a_tank_of_any_size_needs_no_tuning(bench: Bench) {
    let front_in = |width: f32| {
        let mut world = bench.tank(width / 80.0, [width, width]);
        world.fill(&Shape::rect([0.0, 0.0], [0.2 * width, 0.4 * width]), WATER).unwrap();
        let (time, start) = ((width / G).sqrt(), energy(&world));
        world.step(0.7 * time).unwrap();
        let front = centre(world.positions()).x / width;
        assert!(most(record(&mut world, 3.0 * time, 10, energy)) < start);
        front
    };
    expect("a 5 cm tank's flow over a 50 m one's", front_in(0.05) / front_in(50.0), 0.99..1.01);
}
