//! Density, viscosity, surface tension, colour, grains and solids.

use crate::support::*;
use std::f32::consts::PI;
use vorofluid::{BodyDef, Emitter, Material, MaterialId, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(
    oil_rises_through_water,
    channel_flow_follows_poiseuille,
    slip_walls_do_not_hold_a_viscous_liquid,
    any_viscosity_is_stable,
    a_drop_oscillates_with_rayleighs_period,
    a_viscous_jet_hangs_as_one_thread,
    a_lone_grain_stops,
    colours_mix_and_keep_their_mean,
    sand_heaps_stand_steeper_with_friction,
    a_hard_square_spins_as_one,
    a_solid_sags_by_its_stiffness,
    only_a_brittle_solid_shatters,
);

fn add(
    world: &mut World,
    mut material: Material,
    change: impl FnOnce(&mut Material),
) -> MaterialId {
    change(&mut material);
    world.add_material(material).unwrap()
}

fn oil_rises_through_water(bench: Bench) {
    let mut world = bench.tank(0.02, [0.6, 0.8]);
    let oil = add(&mut world, Material::liquid("oil"), |oil| oil.density = 800.0);
    world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.2]), oil).unwrap();
    world.fill(&Shape::rect([0.0, 0.2], [0.6, 0.6]), WATER).unwrap();
    run(&mut world, 15.0);
    let oil = positions_of(&world, oil);
    expect("the oil's mean height, 0.5 if all on top", centre(&oil).y, 0.45..);
}

/// The speeds across a long channel with gravity along it, by distance from one wall, in each frame.
fn channel_flow(bench: Bench, slip: bool, seconds: f32) -> Vec<Vec<Vec2>> {
    let mut world = bench.world(WorldDef::new(0.01).walls([0.0, 0.0], [0.2, 4.0]).slip(slip));
    let syrup = add(&mut world, Material::liquid("syrup"), |syrup| syrup.viscosity = 0.1);
    // Theory has no ends, and those of a slug only six widths long hold it back by 7%.
    world.fill(&Shape::rect([0.0, 0.3], [0.2, 3.9]), syrup).unwrap();
    record(&mut world, seconds, (60.0 * seconds).round() as usize, |world| {
        let middle = centre(world.positions()).y;
        let all = world.positions().iter().zip(world.velocities());
        let slice = all.filter(|(at, _)| (at.y - middle).abs() < 0.1);
        slice.map(|(at, velocity)| Vec2::new(at.x, -velocity.y)).collect()
    })
}

fn channel_flow_follows_poiseuille(bench: Bench) {
    let theory = |x: f32| G * x * (0.2 - x) / (2.0 * 0.1);
    // Sound runs to and fro along the slug, so the profile is that of one such round.
    let profile = channel_flow(bench, false, 0.4)[15..].concat();
    bench.plot("channel", profile.iter().map(|point| [point.x, point.y, theory(point.x)]));
    let flow = mean(profile.iter().map(|point| point.y))
        / mean(profile.iter().map(|point| theory(point.x)));
    expect("flow over theory", flow, 0.95..1.05);
    let error = mean(profile.iter().map(|point| (point.y - theory(point.x)).powi(2))).sqrt();
    expect("rms error over the top speed", error / theory(0.1), ..0.05);
}

fn slip_walls_do_not_hold_a_viscous_liquid(bench: Bench) {
    let speed = mean(channel_flow(bench, true, 0.2)[11].iter().map(|point| point.y));
    expect("speed over free fall", speed / (0.2 * G), 0.99..1.01);
}

fn any_viscosity_is_stable(bench: Bench) {
    let spread = |viscosity: f32| {
        let mut world = bench.tank(0.01, [1.0, 0.4]);
        let liquid =
            add(&mut world, Material::liquid("thick"), |liquid| liquid.viscosity = viscosity);
        world.fill(&Shape::rect([0.0, 0.0], [0.2, 0.2]), liquid).unwrap();
        let start = energy(&world);
        assert!(most(record(&mut world, 0.4, 24, energy)) < 1.005 * start, "at {viscosity}");
        centre(world.positions()).x
    };
    let spreads = [1e-6, 1e-2, 0.1, 1.0, 1e30].map(spread);
    assert!(spreads.is_sorted_by(|thinner, thicker| thinner > thicker), "{spreads:?}");
    expect("how far the thickest spreads", spreads[4] / 0.1, ..1.05);
}

fn a_drop_oscillates_with_rayleighs_period(bench: Bench) {
    let (radius, tension) = (0.008f32, 0.073);
    let mut world = bench.world(WorldDef::new(radius / 16.0).gravity([0.0, 0.0]));
    let liquid =
        add(&mut world, Material::liquid("drop"), |liquid| liquid.surface_tension = tension);
    let oval = (0..90)
        .map(|k| Vec2::from_angle(k as f32 * PI / 45.0) * Vec2::new(1.12, 1.0 / 1.12) * radius);
    world.fill(&Shape::polygon(oval), liquid).unwrap();
    let theory = 2.0 * PI / (6.0 * tension / (1000.0 * radius.powi(3))).sqrt();
    let stretch =
        |world: &World| mean(world.positions().iter().map(|at| at.x * at.x - at.y * at.y));
    let swing = record(&mut world, 2.0 * theory, 80, stretch);
    bench.plot("drop", beside_cosine(&swing, 40.0));
    expect("period over theory", period(&swing, theory / 40.0) / theory, 0.9..1.1);
    assert_eq!(world.blobs().len(), 1);
    run(&mut world, 12.0 * theory);
    expect(
        "rms speed after 14 periods over √(σ/ρR)",
        rms_speed(&world) / (tension / (1000.0 * radius)).sqrt(),
        ..0.1,
    );
}

fn a_viscous_jet_hangs_as_one_thread(bench: Bench) {
    let mut world = bench.tank(0.004, [0.3, 0.25]);
    let honey = add(&mut world, Material::liquid("honey"), |honey| honey.viscosity = 0.05);
    let jet = Matter::new(honey).velocity([0.0, -0.3]);
    let spout = world.add_emitter(Emitter::new([0.15, 0.2], 0.04, jet)).unwrap();
    let pieces = record(&mut world, 0.8, 16, |world| world.blobs().len());
    assert!(pieces.iter().all(|&count| count == 1), "{pieces:?}");
    world.remove_emitter(spout).unwrap();
    run(&mut world, 0.1);
    let highest = world.particle(*world.ids().last().unwrap()).unwrap();
    expect("the last drop's speed once let go", -highest.velocity.y, 0.4..);
}

fn a_lone_grain_stops(bench: Bench) {
    let mut world = bench.tank(0.01, [1.0, 0.2]);
    let sand = add(&mut world, Material::granular("sand"), |sand| sand.friction = 0.3);
    world.spawn([0.1, 0.004], Matter::new(sand).velocity([1.0, 0.0])).unwrap();
    run(&mut world, 1.0);
    expect("way over v²/2μg", (world.positions()[0].x - 0.1) * 2.0 * 0.3 * G, 0.9..1.15);
}

fn colours_mix_and_keep_their_mean(bench: Bench) {
    let mut world = bench.tank(0.02, [0.4, 0.4]);
    let ink = add(&mut world, Material::liquid("ink"), |ink| ink.mixing = 100.0);
    for (from, red) in [(0.0, 0.0), (0.2, 1.0)] {
        world
            .fill(
                &Shape::rect([from, 0.0], [from + 0.2, 0.1]),
                Matter::new(ink).colour([red, 0.0, 0.0, 1.0]),
            )
            .unwrap();
    }
    world.fill(&Shape::rect([0.0, 0.1], [0.4, 0.14]), WATER).unwrap();
    let reds = |world: &World| world.colours().iter().map(|colour| colour[0]).collect::<Vec<_>>();
    let (before, inked) = (reds(&world), positions_of(&world, ink).len());
    run(&mut world, 3.0);
    let after = reds(&world);
    assert_eq!(after[inked..], before[inked..], "water does not mix");
    expect("mean red over the start", mean(after.iter().copied()) / mean(before), 0.9999..1.0001);
    expect("most red", most(after), 0.5..0.8);
}

fn sand_heaps_stand_steeper_with_friction(bench: Bench) {
    let angle_of = |friction: f32| {
        let mut world = bench.tank(0.01, [1.6, 0.5]);
        let sand = add(&mut world, Material::granular("sand"), |sand| sand.friction = friction);
        let mut spout = Emitter::new([0.8, 0.26], 0.04, Matter::new(sand).velocity([0.0, -0.5]));
        spout.duration = 2.5;
        world.add_emitter(spout).unwrap();
        // The last slump is slow at a high friction.
        run(&mut world, 7.0);
        let height = centre(world.positions()).y;
        run(&mut world, 2.0);
        expect("height kept over 2 s", centre(world.positions()).y / height, 0.998..1.002);
        // A triangle of area A with its centroid at height h has slopes of 9h²/A.
        (9.0 * height * height / (world.len() as f32 * 1e-4)).atan().to_degrees()
    };
    let (smooth, rough) = (angle_of(0.4), angle_of(0.8));
    expect("degrees at a friction of 0.4", smooth, 6.0..20.0);
    expect("degrees at a friction of 0.8", rough, smooth + 5.0..42.0);
}

fn a_hard_square_spins_as_one(bench: Bench) {
    let mut world = bench.world(WorldDef::new(0.02).gravity([0.0, 0.0]));
    let hard = add(&mut world, Material::solid("hard"), |_| {});
    world.fill(&Shape::rect([-0.2, -0.2], [0.2, 0.2]), Matter::new(hard).spin(PI)).unwrap();
    let start = world.positions().to_vec();
    run(&mut world, 2.0);
    let drift = most(world.positions().iter().zip(start).map(|(now, then)| now.distance(then)));
    expect("spacings out of place after a turn", drift / 0.02, ..0.5);
}

fn a_solid_sags_by_its_stiffness(bench: Bench) {
    let sag_of = |stiffness: f32| {
        let mut world = bench.tank(0.01, [1.0, 1.0]);
        let jelly = add(&mut world, Material::solid("jelly"), |jelly| jelly.stiffness = stiffness);
        world.fill(&Shape::rect([0.4, 0.0], [0.6, 0.2]), jelly).unwrap();
        let start = centre(world.positions()).y;
        1.0 - mean(record(&mut world, 1.0, 100, |world| centre(world.positions()).y)) / start
    };
    let (soft, hard) = (sag_of(2e4), sag_of(f32::INFINITY));
    // A free-standing block sinks by 2ρgH/3E of its centre's height; a gripping floor lessens that.
    expect("the jelly's sag over theory", soft / (2.0 * 1000.0 * G * 0.2 / (3.0 * 2e4)), 0.4..1.2);
    expect("the hard block's sag", hard.abs(), ..0.01);
}

fn only_a_brittle_solid_shatters(bench: Bench) {
    let pieces_of = |breaking_strain: f32| {
        let mut world = bench.tank(0.02, [2.0, 1.5]);
        let solid = add(&mut world, Material::solid("slab"), |solid| {
            solid.breaking_strain = breaking_strain
        });
        world
            .add_body(BodyDef::fixed(Shape::polygon([[0.9, 0.0], [1.1, 0.0], [1.0, 0.4]])))
            .unwrap();
        world
            .fill(&Shape::rect([0.6, 0.5], [1.4, 0.66]), Matter::new(solid).velocity([0.0, -5.0]))
            .unwrap();
        run(&mut world, 0.15);
        world.blobs().len()
    };
    assert_eq!(pieces_of(f32::INFINITY), 1);
    assert!(pieces_of(0.02) >= 2);
}
