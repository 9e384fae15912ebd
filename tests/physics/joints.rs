//! Joints, and the other settings of free bodies, against mechanics.

use crate::support::*;
use std::f32::consts::TAU;
use vorofluid::{BodyDef, BodyId, Event, JointDef, Shape, Vec2, World, WorldDef};

on_each_backend!(
    a_hinged_rod_swings_with_its_period,
    a_spring_has_its_period_and_its_stretch,
    a_weld_reads_the_weight_and_its_moment,
);

const SPACING: f32 = 0.02;

fn open() -> World {
    Bench::Cpu.world(WorldDef::new(SPACING))
}

fn block(world: &mut World, low: [f32; 2], high: [f32; 2], density: f32) -> BodyId {
    world.add_body(BodyDef::dynamic(Shape::rect(low, high), density)).unwrap()
}

fn weight(world: &World, body: BodyId) -> f32 {
    G * world.body(body).unwrap().mass()
}

fn a_hinged_rod_swings_with_its_period(bench: Bench) {
    let (length, width, tilt) = (1.0f32, 0.04f32, 0.2f32);
    let mut world = bench.world(WorldDef::new(SPACING));
    let centre = 0.5 * length * Vec2::from_angle(tilt).rotate(Vec2::NEG_Y);
    let half = 0.5 * Vec2::new(width, length);
    let rod = BodyDef::dynamic(Shape::rect(centre - half, centre + half), 500.0).angle(tilt);
    let rod = world.add_body(rod).unwrap();
    let hinge = world.add_joint(JointDef::hinge(rod, None, [0.0, 0.0]).starting_at(tilt)).unwrap();
    let angles = record(&mut world, 5.0, 300, |world| world.joint(hinge).unwrap().position);
    let gyration = length * length / 3.0 + width * width / 12.0;
    let theory = TAU * (gyration / (0.5 * length * G)).sqrt() * (1.0 + tilt * tilt / 16.0);
    expect("period over theory", period(&angles, 1.0 / 60.0) / theory, 0.995..1.005);
    expect("amplitude after three", most(angles[250..].iter().copied()) / tilt, 0.97..1.005);
    expect(
        "spacings off the axle",
        world.joint(hinge).unwrap().anchors[0].length() / SPACING,
        ..0.01,
    );
}

fn a_spring_has_its_period_and_its_stretch(bench: Bench) {
    let mut world = bench.world(WorldDef::new(SPACING));
    let stiffness = 500.0;
    let [(_, free), (bob, damped)] = [(0.0, 0.0), (1.0, 200.0)].map(|(x, damping)| {
        let bob = block(&mut world, [x - 0.1, -1.1], [x + 0.1, -0.9], 500.0);
        let spring = JointDef::spring(bob, None, [x, -1.0], [x, 0.0], stiffness).damping(damping);
        (bob, world.add_joint(spring).unwrap())
    });
    let stretch = weight(&world, bob) / stiffness;
    let swings =
        record(&mut world, 3.0, 180, |world| world.joint(free).unwrap().position - 1.0 - stretch);
    expect(
        "period over theory",
        period(&swings, 1.0 / 60.0) / (TAU * (stretch / G).sqrt()),
        0.99..1.01,
    );
    let damped = world.joint(damped).unwrap();
    expect("stretch over mg/k", (damped.position - 1.0) / stretch, 0.99..1.01);
    expect("force over the weight", damped.force.y / weight(&world, bob), 0.99..1.01);
}

fn a_weld_reads_the_weight_and_its_moment(bench: Bench) {
    let mut world = bench.world(WorldDef::new(SPACING));
    // Enough of them for rapier to want its SIMD lanes.
    for row in 0..bench.size(300u16, 2) {
        let y = 0.2 * f32::from(row);
        let beam = block(&mut world, [0.0, y - 0.05], [1.0, y + 0.05], 500.0);
        world.add_joint(JointDef::weld(beam, None, [0.0, y])).unwrap();
    }
    run(&mut world, 0.2);
    let (_, weld) = world.joints().last().unwrap();
    let weight = weight(&world, weld.a);
    expect("error in the force", (weld.force / weight - Vec2::Y).length(), ..0.01);
    expect("torque over WL/2", weld.torque / (0.5 * weight), 0.99..1.01);
    expect("droop", world.body(weld.a).unwrap().angle().abs(), ..1e-3);
}

#[test]
fn a_slider_runs_down_its_rail_to_its_limit() {
    let mut world = open();
    let (car, axis) = (block(&mut world, [0.0, 0.0], [0.4, 0.2], 500.0), Vec2::new(0.8, -0.6));
    let rail =
        world.add_joint(JointDef::slider(car, None, [0.0, 0.0], axis).limits(-1.0, 1.0)).unwrap();
    run(&mut world, 0.5);
    let joint = world.joint(rail).unwrap();
    expect("travel over ½gt² sin θ", joint.position / (0.125 * 0.6 * G), 0.99..1.01);
    expect(
        "force over mg cos θ",
        joint.force.dot(axis.perp()) / (0.8 * weight(&world, car)),
        0.99..1.01,
    );
    run(&mut world, 2.0);
    let joint = world.joint(rail).unwrap();
    expect("spacings past the limit", (joint.position - 1.0) / SPACING, -0.05..0.05);
    expect(
        "error in the force there",
        (joint.force / weight(&world, car) - Vec2::Y).length(),
        ..0.01,
    );
    assert!(world.is_at_rest());
}

#[test]
fn a_motor_has_its_torque_and_then_its_speed() {
    let mut world = open();
    let wheel = world.add_body(BodyDef::dynamic(Shape::circle([0.0, 0.0], 0.5), 500.0)).unwrap();
    let axle = world.add_joint(JointDef::hinge(wheel, None, [0.0, 0.0]).motor(3.0, 100.0)).unwrap();
    let inertia = 0.125 * world.body(wheel).unwrap().mass();
    run(&mut world, 1.0);
    expect("spin over τt/I", world.body(wheel).unwrap().spin() * inertia / 100.0, 0.99..1.01);
    expect("torque", world.joint(axle).unwrap().torque, 99.0..101.0);
    run(&mut world, 1.0);
    expect("spin", world.body(wheel).unwrap().spin(), 2.999..3.001);

    // A clock's hand moves less than a sleeping body may.
    world.set_joint_motor(axle, 1e-4, 1e5).unwrap();
    run(&mut world, 2.0);
    assert!(!world.is_at_rest());
    expect("its spin over the motor's", world.body(wheel).unwrap().spin() / 1e-4, 0.99..1.01);
    world.set_joint_motor(axle, 0.0, 1e5).unwrap();
    run(&mut world, 2.0);
    assert!(world.is_at_rest());
}

#[test]
fn a_hinge_rests_on_its_limit_or_its_spring() {
    let mut world = open();
    let [stopped, sprung] =
        [0.0, 2.0].map(|y| block(&mut world, [0.0, y - 0.02], [1.0, y + 0.02], 500.0));
    let moment = 0.5 * weight(&world, stopped) * 0.5f32.cos();
    let stopped = JointDef::hinge(stopped, None, [0.0, 0.0]).limits(-0.5, 0.1);
    let sprung = JointDef::hinge(sprung, None, [0.0, 2.0]).stiffness(moment / 0.5).damping(60.0);
    let hinges = [stopped, sprung].map(|def| world.add_joint(def).unwrap());
    run(&mut world, 3.0);
    for hinge in hinges.map(|id| world.joint(id).unwrap()) {
        expect("angle", hinge.position, -0.503..-0.497);
        expect("torque over the weight's", hinge.torque / moment, 0.99..1.01);
    }
}

#[test]
fn a_rope_is_slack_until_it_stops_a_fall() {
    let mut world = open();
    let bob = block(&mut world, [-0.1, -0.6], [0.1, -0.4], 500.0);
    let rope =
        world.add_joint(JointDef::rope(bob, None, [0.0, -0.5], [0.0, 0.0]).length(1.0)).unwrap();
    let forces = record(&mut world, 1.0, 60, |world| world.joint(rope).unwrap().force.y);
    assert_eq!(most(forces[..18].iter().copied()), 0.0);
    // It has ended at rest, so the rope has given back all that gravity gave.
    expect("impulse over mgt", mean(forces) / weight(&world, bob), 0.99..1.01);
    expect("length", world.joint(rope).unwrap().position, 0.999..1.001);
    world.set_joint_length(rope, 0.9).unwrap();
    run(&mut world, 1.0);
    expect("length when wound in", world.joint(rope).unwrap().position, 0.899..0.901);
}

#[test]
fn a_chain_holds_a_load_twenty_times_as_heavy_as_itself() {
    for frame in [1.0 / 240.0, 1.0 / 30.0] {
        let (mut world, mut last) = (open(), None);
        for link in 0..=10u8 {
            let (x, density) = (0.2 * f32::from(link), if link == 10 { 1e5 } else { 500.0 });
            let next = block(&mut world, [x, -0.02], [x + 0.2, 0.02], density);
            world.add_joint(JointDef::hinge(next, last.replace(next), [x, 0.0])).unwrap();
        }
        let states = record(&mut world, 3.0, (3.0 / frame) as usize, |world| {
            let gaps = world.joints().map(|(_, joint)| joint.anchors[0].distance(joint.anchors[1]));
            [gaps.sum(), world.body(last.unwrap()).unwrap().position().y]
        });
        expect("greatest stretch", most(states.iter().map(|it| it[0])) / 2.0, ..0.02);
        expect("the load's greatest height", most(states.iter().map(|it| it[1])), ..0.01);
    }
}

#[test]
fn a_joint_breaks_at_its_load_in_steps_of_any_length() {
    for frame in [1e-3, 1.0 / 60.0, 0.25] {
        let mut world = open();
        let [strong, weak] = [(0.0, 1.1), (1.0, 0.9)].map(|(x, share)| {
            let bob = block(&mut world, [x - 0.1, -0.2], [x + 0.1, 0.0], 500.0);
            let hinge =
                JointDef::hinge(bob, None, [x, 0.0]).breaking_force(share * weight(&world, bob));
            world.add_joint(hinge).unwrap()
        });
        let events =
            record(&mut world, 0.5, (0.5 / frame) as usize, |world| world.events().to_vec());
        let [Event::JointBroke { joint, a, impulse, .. }] = events.concat()[..] else {
            panic!("{events:?}")
        };
        assert!(joint == weak && impulse.y > 0.0 && world.joint(weak).is_err());
        expect("its fall", -world.body(a).unwrap().position().y, 1.1..1.33);
        expect("the other's", world.joint(strong).unwrap().anchors[0].y.abs(), ..1e-4);
    }
}

#[test]
fn joined_bodies_keep_their_momentum() {
    let mut world = Bench::Cpu.world(WorldDef::new(SPACING).gravity([0.0, 0.0]));
    let [a, b, c] =
        [0.0, 0.5, 1.2].map(|x| block(&mut world, [x, 0.0], [x + 0.5, 0.1], 500.0 + 500.0 * x));
    world.add_joint(JointDef::hinge(a, b, [0.5, 0.05]).motor(1.0, 5.0)).unwrap();
    world.add_joint(JointDef::spring(c, b, [1.2, 0.05], [1.0, 0.05], 200.0)).unwrap();
    world.apply_body_impulse(a, [0.0, 20.0], [0.1, 0.05]).unwrap();
    run(&mut world, 3.0);
    let momenta = world.bodies().map(|(_, body)| {
        let (linear, gyration) = (body.mass() * body.velocity(), 0.26 / 12.0);
        linear.extend(body.position().perp_dot(linear) + body.mass() * gyration * body.spin())
    });
    let momentum = momenta.reduce(|sum, next| sum + next).unwrap();
    expect("error in momentum", (momentum.truncate() / 20.0 - Vec2::Y).length(), ..1e-3);
    expect("angular momentum", momentum.z, 1.9..2.1);
}

#[test]
fn a_body_put_far_from_its_hinge_is_drawn_back_and_not_flung() {
    let mut world = open();
    let bob = block(&mut world, [-0.1, -0.5], [0.1, 0.0], 500.0);
    let hinge = world.add_joint(JointDef::hinge(bob, None, [0.0, 0.0])).unwrap();
    world.place_body(bob, [2.0, -1.0], 0.0).unwrap();
    let speeds = record(&mut world, 3.0, 180, |world| world.body(bob).unwrap().velocity().length());
    expect("top speed", most(speeds), ..5.0);
    expect(
        "spacings off the axle",
        world.joint(hinge).unwrap().anchors[0].length() / SPACING,
        ..0.05,
    );
}

#[test]
fn damping_and_gravity_scale_set_a_terminal_velocity() {
    let mut world = open();
    let def = BodyDef::dynamic(Shape::circle([0.0, 0.0], 0.1), 500.0).spin(10.0);
    let balloon =
        world.add_body(def.gravity_scale(-0.5).linear_damping(4.0).angular_damping(0.5)).unwrap();
    run(&mut world, 2.0);
    let balloon = world.body(balloon).unwrap();
    expect("speed over sg/k", balloon.velocity().y / (0.5 * G / 4.0), 0.99..1.01);
    expect("spin over exp(−kt)", balloon.spin() / 10.0 / (-1.0f32).exp(), 0.99..1.01);
}

#[test]
fn a_locked_body_stands_on_a_corner_and_in_a_jet() {
    let mut world = Bench::Cpu.tank(0.04, [2.0, 2.0]);
    let def = BodyDef::dynamic(Shape::rect([0.9, 0.1], [1.1, 0.9]), 500.0).angle(0.5);
    let player = world.add_body(def.lock_rotation(true)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 1.0]), WATER).unwrap();
    world.apply_body_impulse(player, [20.0, 0.0], [1.0, 0.9]).unwrap();
    run(&mut world, 1.5);
    assert_eq!(world.body(player).unwrap().angle(), 0.5);
}

#[test]
fn a_body_of_several_shapes_swings_as_their_sum() {
    let mut world = open();
    let rod = BodyDef::dynamic(Shape::rect([-0.02, -0.8], [0.02, 0.0]), 500.0);
    let clock = world.add_body(rod.part(Shape::circle([0.0, -1.0], 0.2), 2000.0)).unwrap();
    let hinge = world.add_joint(JointDef::hinge(clock, None, [0.0, 0.0])).unwrap();
    let (rod, bob) = (16.0, 2000.0 * 0.02 * TAU);
    let (moment, inertia) = (0.4 * rod + bob, rod * (0.64 / 3.0 + 0.0016 / 12.0) + bob * 1.02);
    expect("centre", -world.body(clock).unwrap().position().y * (rod + bob) / moment, 0.999..1.001);
    world.apply_body_impulse(clock, [30.0, 0.0], [0.0, -1.0]).unwrap();
    let angles = record(&mut world, 4.5, 270, |world| world.joint(hinge).unwrap().position);
    expect(
        "period over theory",
        period(&angles, 1.0 / 60.0) / (TAU * (inertia / (G * moment)).sqrt()),
        0.995..1.005,
    );
}
