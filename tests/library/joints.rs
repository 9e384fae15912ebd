//! Joints, parts and layers in scenes and snapshots, and bad input to them.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, BodyKind, Error, JointDef, Scene, Shape, World, WorldLevel};

on_each_backend!(a_rigged_world_resumes_to_the_bit);

fn a_rigged_world_resumes_to_the_bit(bench: Bench) {
    let mut world = Scene::parse(RIGGED).unwrap().build(bench.backend()).unwrap();
    let sensor = world.add_region(Shape::circle([1.45, 0.7], 0.25)).unwrap();
    world.attach_region(sensor, world.find_body("Crate").unwrap()).unwrap();
    for _ in 0..bench.size(4, 1) {
        run(&mut world, 0.2);
        let mut copy = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
        for _ in 0..10 {
            assert!(world.joints().eq(copy.joints()));
            assert!(world.regions().eq(copy.regions()) && world.materials().eq(copy.materials()));
            world.step(1.0 / 60.0).unwrap();
            copy.step(1.0 / 60.0).unwrap();
            assert_same(&world, &copy);
        }
    }
}

#[test]
fn a_captured_machine_goes_on_as_the_original() {
    let mut world = build(RIGGED).unwrap();
    // These have no name, or the name of another.
    let [a, b] = [0.1, 0.4].map(|x| BodyDef::dynamic(Shape::circle([x, 1.5], 0.1), 500.0));
    let [a, b] = [a, b.name("lid")].map(|def| world.add_body(def).unwrap());
    world.add_joint(JointDef::hinge(a, b, [0.25, 1.5]).motor(1.0, 50.0)).unwrap();
    run(&mut world, 0.2);
    let mut copy = build(Scene::capture(&world).text()).unwrap();
    assert_eq!((copy.len(), copy.joints().count()), (world.len(), 6));
    for (seconds, metres) in [(1e-19, 1e-3), (0.1, 0.02)] {
        run(&mut world, seconds);
        run(&mut copy, seconds);
        for ((_, own), (_, other)) in world.joints().zip(copy.joints()) {
            assert_eq!((own.kind, own.a, own.b), (other.kind, other.a, other.b));
            expect("between positions", (own.position - other.position).abs(), ..metres);
            expect("between anchors", own.anchors[1].distance(other.anchors[1]), ..metres);
        }
    }
    for ((_, own), (_, other)) in world.bodies().zip(copy.bodies()) {
        assert_eq!((own.layer(), own.shapes().count()), (other.layer(), other.shapes().count()));
        expect("between masses", (own.mass() - other.mass()).abs(), ..0.01);
    }
}

#[test]
fn a_joint_goes_with_its_body() {
    let mut world = build(RIGGED).unwrap();
    let ids: Vec<_> = world.joints().map(|(id, _)| id).collect();
    world.remove_body(world.find_body("crate").unwrap()).unwrap();
    world.remove_joint(ids[0]).unwrap();
    assert!(world.joints().map(|(id, _)| id).eq([ids[1], ids[4]]));
    assert!(matches!(world.set_joint_length(ids[3], 1.0), Err(Error::StaleId("joint"))));
    run(&mut world, 0.1);
}

#[test]
fn a_level_has_every_shape_of_a_body() {
    let world = build(RIGGED).unwrap();
    let level = WorldLevel::new(&world, &[BodyKind::Fixed]);
    let is_free = |y: f64| level.level().is_free([2.6, y]).unwrap();
    assert_eq!([0.3, 0.7, 0.9].map(is_free), [false, false, true]);
}

#[test]
fn a_wrong_joint_part_or_layer_is_refused_with_its_line() {
    let changes = [
        ("a = \"flap\"", "a = \"flop\"", "has that name; the nearest is \"flap\""),
        ("b = \"grate\"", "b = \"piston\"", "b must be another body"),
        ("kind = \"weld\"", "kind = \"wield\"", "the nearest is \"weld\""),
        ("limits = [-0.5, 0.5]", "limits = [0.5, -0.5]", "limits must rise"),
        ("limits = [-0.5, 0.5]", "limits = [-45, 45]", "less than 2π radians"),
        ("limits = [-0.5, 0.5]", "limits = [1]", "[least, most]"),
        ("start = 0.1", "length = 0.1", "length cannot go with a hinge"),
        ("start = 0.1", "axis = [1, 0]", "axis is only for a slider"),
        ("start = 0.1", "motor = { speed = 1, max_force = 1 }", "cannot go with a stiffness"),
        ("axis = [-2, 0]", "axis = [0, 0]", "axis must be a direction"),
        ("max_force = 5000", "max_force = inf", "max_force must be from 0"),
        ("length = 0.7", "length = -1", "length must be from 0"),
        ("anchor = [0.55, 0.75]", "anchor = [inf, 0]", "anchor must be from"),
        ("breaking_force = 1e5", "breaking_force = -1", "breaking_force must be from 0"),
        ("layer = 3", "layer = 16", "layer must be from 0 to 15"),
        ("passes = [1, 2]", "passes = [\"water\"]", "a layer's number"),
        ("gravity_scale = 0.5", "spin = 1", "rotation is locked"),
        ("linear_damping = 0.1", "linear_damping = -1", "linear_damping must be from 0"),
    ];
    for (old, new, message) in changes {
        let line = 1 + RIGGED.lines().position(|line| line.contains(old)).unwrap();
        let text = RIGGED.replacen(old, new, 1);
        assert_refused(build(&text), message);
        assert_refused(build(&text), &format!("line {line}:"));
    }
    assert_refused(
        build(&RIGGED.replace("name = \"stone\"", "name = \"Lid\"")),
        "2 bodies have that name",
    );
    assert_refused(build(&RIGGED.replace("a = \"flap\"", "a = \"crane\"")), "needs a dynamic body");
    assert_refused(build(&RIGGED.replace("stiffness = 300", "")), "needs \"stiffness\"");
}
