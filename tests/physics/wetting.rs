//! Contact angles, against Young and Jurin.

use crate::support::*;
use std::f32::consts::PI;
use vorofluid::{BodyDef, Material, MaterialId, Shape, Vec2, World, WorldDef};

on_each_backend!(
    a_drop_takes_its_contact_angle,
    liquid_climbs_to_jurins_height,
    a_drop_on_a_free_body_does_not_drive_it,
);

const TENSION: f32 = 0.073;
const SPACING: f32 = 2.5e-4;

/// Water, but viscous enough to settle soon.
fn add_liquid(world: &mut World) -> MaterialId {
    let mut liquid = Material::liquid("liquid");
    (liquid.surface_tension, liquid.viscosity) = (TENSION, 2e-5);
    world.add_material(liquid).unwrap()
}

/// The area of a circular cap of radius 1 that meets its floor at `angle`.
fn cap_area(angle: f32) -> f32 {
    angle - angle.sin() * angle.cos()
}

/// In degrees, that of the cap on y = 0 with the area and the centroid of all the particles.
fn angle_of_drop(world: &World) -> f32 {
    let height_at = |angle: f32| {
        let radius = SPACING * (world.len() as f32 / cap_area(angle)).sqrt();
        radius * (2.0 / 3.0 * angle.sin().powi(3) / cap_area(angle) - angle.cos())
    };
    let height = centre(world.positions()).y;
    let angles = (100..1800).map(|tenths| 0.1 * tenths as f32);
    angles.take_while(|degrees| height_at(degrees.to_radians()) < height).last().unwrap_or(0.0)
}

fn a_drop_takes_its_contact_angle(bench: Bench) {
    // Each starts at another angle, so some advance and some recede.
    let all = [(60, 25), (110, 50), (40, 70), (140, 90), (70, 110), (160, 130), (125, 155)];
    for &(start, wanted) in bench.size(&all[..], &[(80, 50), (100, 130)]) {
        let [start, angle] = [start, wanted].map(|degrees: u8| f32::from(degrees).to_radians());
        // The floor is the walls' or an obstacle's by turns.
        let def = WorldDef::new(SPACING).gravity([0.0, 0.0]);
        let mut world = if wanted % 20 == 10 && wanted > 60 {
            bench.world(def.walls([-0.05, 0.0], [0.05, 0.05]).wall_contact_angle(angle))
        } else {
            let (mut world, floor) = (bench.world(def), Shape::rect([-0.05, -0.05], [0.05, 0.0]));
            world.add_body(BodyDef::fixed(floor).contact_angle(angle)).unwrap();
            world
        };
        let radius = SPACING * (bench.size(250.0, 100.0) / cap_area(start)).sqrt();
        let liquid = add_liquid(&mut world);
        world.fill(&Shape::circle([0.0, -start.cos() * radius], radius), liquid).unwrap();
        run(&mut world, bench.size(0.3, 0.08));
        let found = mean(record(&mut world, 0.04, 8, angle_of_drop));
        expect(&format!("degrees off {wanted}°"), found - f32::from(wanted), -5.0..5.0);
        assert_eq!(world.blobs().len(), 1);
        if bench == Bench::Cpu {
            let capillary_speed = (TENSION / (1000.0 * radius)).sqrt();
            expect("rms speed over √(σ/ρR)", rms_speed(&world) / capillary_speed, ..0.1);
        }
    }
}

fn liquid_climbs_to_jurins_height(bench: Bench) {
    let all = [(20.0f32, 0.004), (60.0, 0.002), (120.0, 0.003)];
    for &(degrees, gap) in bench.size(&all[..], &[(50.0, 0.003)]) {
        let (spacing, width) = (bench.size(SPACING, 5e-4), 0.014);
        let mut world = bench.tank(spacing, [width, 0.016]);
        let plate = |x: f32| BodyDef::fixed(Shape::polyline([[x, 0.0015], [x, 0.016]]));
        for x in [0.5 * (width - gap), 0.5 * (width + gap)] {
            world.add_body(plate(x).contact_angle(degrees.to_radians())).unwrap();
        }
        let liquid = add_liquid(&mut world);
        world.fill(&Shape::rect([0.0, 0.0], [width, 0.006]), liquid).unwrap();
        run(&mut world, 0.3);
        // The area that each side of a plate holds above the level of a wide pool.
        let lifted = TENSION * degrees.to_radians().cos() / (1000.0 * G);
        let rises = record(&mut world, 0.1, 10, |world| {
            let is_inside = |at: &&Vec2| (at.x - 0.5 * width).abs() < 0.5 * gap;
            let inside = world.positions().iter().filter(is_inside).count();
            let [inside, outside] =
                [inside, world.len() - inside].map(|count| count as f32 * spacing * spacing);
            inside / gap - (outside - 2.0 * lifted) / (width - gap)
        });
        let what = format!("height at {degrees}° over Jurin's");
        expect(&what, mean(rises) / (2.0 * lifted / gap), 0.9..1.1);
    }
}

fn a_drop_on_a_free_body_does_not_drive_it(bench: Bench) {
    for angle in [0.25 * PI, 0.5 * PI] {
        let mut world = bench.world(WorldDef::new(SPACING).gravity([0.0, 0.0]));
        let slab = BodyDef::dynamic(Shape::rect([-0.006, -0.002], [0.006, 0.0]), 1000.0);
        let slab = world.add_body(slab).unwrap();
        world.set_contact_angle(slab, angle).unwrap();
        let liquid = add_liquid(&mut world);
        world.fill(&Shape::circle([0.0, 0.0], 0.0018), liquid).unwrap();
        run(&mut world, 0.04);
        let (slab, each) = (world.body(slab).unwrap(), 1000.0 * SPACING * SPACING);
        let of_drop = world.velocities().iter().sum::<Vec2>() * each;
        let momentum = (slab.velocity() * slab.mass() + of_drop).length();
        expect("momentum over σ·t", momentum / (TENSION * 0.04), ..0.02);
        let half_width = most(world.positions().iter().map(|at| at.x));
        assert_eq!(half_width > 0.0023, angle < 1.0, "it is {half_width} m to its edge");
    }
}

#[test]
fn a_waxed_needle_floats_and_a_clean_one_sinks() {
    let height_with = |angle: f32| {
        let mut world = Bench::Cpu.tank(SPACING, [0.012, 0.008]);
        let needle = BodyDef::dynamic(Shape::circle([0.006, 0.0044], 0.0006), 7800.0);
        let needle = world.add_body(needle.contact_angle(angle)).unwrap();
        let liquid = add_liquid(&mut world);
        world.fill(&Shape::rect([0.0, 0.0], [0.012, 0.004]), liquid).unwrap();
        run(&mut world, 0.3);
        world.body(needle).unwrap().position().y
    };
    expect("the waxed one's height", height_with(2.2), 0.003..);
    expect("the clean one's", height_with(0.3), ..0.001);
}
