//! Things only a few spacings across: corks, pipes, grains and drips.

use crate::support::*;
use vorofluid::{BodyDef, Emitter, Material, Matter, Shape, World};

on_each_backend!(
    small_balls_rise_or_sink_by_their_density,
    a_single_particle_rises_or_sinks_by_its_density,
    a_narrow_pipe_levels_two_vessels,
    sand_settles_in_water,
    a_drip_makes_a_puddle,
);

fn small_balls_rise_or_sink_by_their_density(bench: Bench) {
    for (density, heights) in
        [(500.0, 0.92..1.05), (800.0, 0.88..1.05), (1300.0, 0.0..0.12), (2500.0, 0.0..0.12)]
    {
        let mut world = bench.tank(0.04, [1.0, 1.6]);
        let ball =
            world.add_body(BodyDef::dynamic(Shape::circle([0.5, 0.5], 0.04), density)).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [1.0, 1.0]), WATER).unwrap();
        let height = |world: &World| world.body(ball).unwrap().position().y;
        while !heights.contains(&height(&world)) && world.time() < 20.0 {
            run(&mut world, 0.5);
        }
        expect(&format!("seconds to get there at {density} kg/m³"), world.time() as f32, ..20.0);
        run(&mut world, 1.0);
        expect(
            "its height a second later",
            height(&world),
            heights.start - 0.04..heights.end + 0.04,
        );
    }
}

fn a_single_particle_rises_or_sinks_by_its_density(bench: Bench) {
    for (density, heights) in [(700.0, 0.85..1.05), (2000.0, 0.0..0.15)] {
        let mut world = bench.pool(0.04, [0.8, 1.4], 1.0);
        let mut other = Material::liquid("other");
        other.density = density;
        let (other, place) =
            (world.add_material(other).unwrap(), world.nearest([0.4, 0.5]).unwrap().unwrap());
        let position = world.particle(place).unwrap().position;
        world.remove_particle(place).unwrap();
        let drop = world.spawn(position, other).unwrap();
        run(&mut world, 10.0);
        expect(
            &format!("height at {density} kg/m³"),
            world.particle(drop).unwrap().position.y,
            heights,
        );
    }
}

fn a_narrow_pipe_levels_two_vessels(bench: Bench) {
    let mut world = bench.tank(0.03, [1.5, 1.5]);
    world.add_body(BodyDef::fixed(Shape::rect([0.5, 0.06], [1.0, 1.6]))).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.5, 1.2]), WATER).unwrap();
    run(&mut world, 30.0);
    let count = |from: f32| {
        world.positions().iter().filter(|at| (from..from + 0.5).contains(&at.x)).count()
    };
    expect(
        "spacings between the levels",
        count(0.0).abs_diff(count(1.0)) as f32 * 0.03 / 0.5,
        ..1.5,
    );
}

fn sand_settles_in_water(bench: Bench) {
    let mut world = bench.pool(0.03, [1.5, 2.0], 0.9);
    let mut sand = Material::granular("sand");
    sand.density = 2650.0;
    let sand = world.add_material(sand).unwrap();
    let mut spout = Emitter::new([0.75, 1.2], 0.09, Matter::new(sand).velocity([0.0, -0.5]));
    spout.duration = 3.0;
    world.add_emitter(spout).unwrap();
    run(&mut world, bench.size(30.0, 9.0));
    // The grains that reach the floor through a chain of others. A few rest on water that is trapped.
    let is_sand = |world: &World, id| world.particle(id).unwrap().material == sand;
    let mut bed = world.particles_in(&Shape::rect([0.0, 0.0], [1.5, 0.03])).unwrap();
    bed.retain(|&id| is_sand(&world, id));
    let mut visited = 0;
    while let Some(&id) = bed.get(visited) {
        visited += 1;
        for other in world.neighbours(id).unwrap() {
            if is_sand(&world, other) && !bed.contains(&other) {
                bed.push(other);
            }
        }
    }
    let grains = positions_of(&world, sand);
    expect("share of the grains in the bed", bed.len() as f32 / grains.len() as f32, 0.97..);
    expect(
        "the highest grain, 0.09 m if the bed is flat",
        most(grains.iter().map(|at| at.y)),
        ..0.2,
    );
}

fn a_drip_makes_a_puddle(bench: Bench) {
    for every in bench.size(&[1, 2, 4][..], &[2]) {
        let mut world = bench.tank(0.02, [2.0, 3.0]);
        for frame in 0..240 {
            if frame % every == 0 {
                world.spawn([1.0, 2.5], Matter::new(WATER).velocity([0.0, -2.0])).unwrap();
            }
            world.step(1.0 / 60.0).unwrap();
        }
        run(&mut world, 16.0);
        expect("its height", most(world.positions().iter().map(|at| at.y)), ..0.05);
    }
}
