//! Fields and contact angles through scenes, snapshots and edits.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, Falloff, Field, FieldKind, Scene, Shape, Vec2, World};

on_each_backend!(a_world_with_fields_resumes_to_the_bit, a_field_out_of_reach_changes_nothing);

const SCENE: &str = r#"
[world]
spacing = 0.05
walls = [[0, 0], [2, 2]]
wall_contact_angle = 1

[[material]]
name = "water"
surface_tension = 5

[[obstacle]]
box = [[1.6, 0], [2, 0.3]]
contact_angle = 2.5

[[body]]
box = [[0.5, 0.5], [0.8, 0.7]]
density = 400
contact_angle = 0.5

[[field]]
kind = "radial"
center = [1, 1]
strength = -5
falloff = "inverse-square"
falloff_radius = 0.5

[[field]]
kind = "vortex"
center = [0.5, 0.3]
strength = 8
circle = { center = [0.5, 0.3], radius = 0.4 }
falloff = "inverse"
falloff_radius = 0.1

[[field]]
kind = "uniform"
acceleration = [0, 25]
polygon = [[1, 0], [1.4, 0], [1.2, 1]]
falloff = "linear"
falloff_radius = 2

[[field]]
kind = "wind"
velocity = [-15, 0]

[[fill]]
box = [[0, 0], [2, 0.5]]

[[explosion]]
center = [1, 0.2]
radius = 0.5
speed = 2
"#;

fn settings(world: &World) -> (Vec<Field>, Vec<f32>, f32) {
    let angles = world.bodies().map(|(_, body)| body.contact_angle()).collect();
    (world.fields().map(|(_, field)| field.clone()).collect(), angles, world.wall_contact_angle())
}

#[test]
fn scenes_hold_fields_and_contact_angles() {
    let world = build(SCENE).unwrap();
    let (fields, angles, of_walls) = settings(&world);
    assert_eq!((angles, of_walls), (vec![2.5, 0.5], 1.0));
    assert_eq!(
        fields[0],
        Field::radial([1.0, 1.0], -5.0).with_falloff(Falloff::InverseSquare(0.5))
    );
    assert_eq!((fields[1].kind(), fields[1].falloff()), (FieldKind::Vortex, Falloff::Inverse(0.1)));
    assert!(fields[2].centre().distance(Vec2::new(1.2, 1.0 / 3.0)) < 1e-6);
    assert_eq!(fields[3], Field::wind([-15.0, 0.0]));
    expect("the explosion's top speed", top_speed(&world), 1.7..2.0);
    assert_eq!(settings(&build(Scene::capture(&world).text()).unwrap()), settings(&world));
}

#[test]
fn a_wrong_field_is_refused_at_its_line() {
    let cases = [
        ("kind = \"radial\"", "kind = \"radiall\"", "the nearest is \"radial\""),
        ("strength = -5", "strength = inf", "strength must be"),
        ("acceleration = [0, 25]", "strength = 25", "takes \"acceleration\""),
        ("falloff_radius = 0.1", "falloff_radius = 0", "falloff_radius must be"),
        ("polygon = [[1, 0], [1.4, 0], [1.2, 1]]", "polyline = [[1, 0], [1, 1]]", "has no area"),
        ("velocity = [-15, 0]", "falloff_radius = 1\nvelocity = [1, 0]", "needs a falloff"),
        ("contact_angle = 2.5", "contact_angle = 45", "must be in radians"),
        ("speed = 2", "speed = 1e30", "speed must be"),
    ];
    for (right, wrong, message) in cases {
        let line = 1 + SCENE.lines().position(|line| line == right).unwrap();
        let text = SCENE.replace(right, wrong);
        assert_refused(build(&text), message);
        assert_refused(build(&text), &format!("line {line}:"));
    }
}

#[test]
fn wild_fields_and_blasts_change_nothing() {
    let mut world = build(SCENE).unwrap();
    let (id, body) = (world.fields().next().unwrap().0, world.bodies().next().unwrap().0);
    let before = world.snapshot();
    for wild in [f32::NAN, f32::INFINITY, -3e38] {
        assert_refused(world.add_field(Field::radial([wild, 0.0], 1.0)), "center");
        assert_refused(world.set_field(id, Field::vortex([0.0, 0.0], wild)), "strength");
        assert_refused(world.add_field(Field::wind([0.0, wild])), "velocity");
        let falling = Field::radial([0.0, 0.0], 1.0).with_falloff(Falloff::Linear(wild));
        assert_refused(world.add_field(falling), "falloff_radius");
        assert_refused(world.explode([0.0, 0.0], wild, 1.0), "radius");
        assert_refused(world.explode([0.0, 0.0], 1.0, wild), "speed");
        assert_refused(world.gravity_at([wild, 0.0]), "point");
        assert_refused(world.set_contact_angle(body, wild), "contact_angle");
    }
    let nowhere = Field::uniform([1.0, 0.0]).with_falloff(Falloff::Linear(1.0));
    assert_refused(world.add_field(nowhere), "needs a center or an area");
    assert!(world.snapshot() == before, "the world changed");
    world.remove_field(id).unwrap();
    assert_refused(world.field(id), "that field no longer exists");
}

fn a_world_with_fields_resumes_to_the_bit(bench: Bench) {
    let mut world = Scene::parse(SCENE).unwrap().build(bench.backend()).unwrap();
    let first = world.fields().next().unwrap().0;
    run(&mut world, 0.1);
    world.remove_field(first).unwrap();
    let mut copy = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
    assert!(world.fields().eq(copy.fields()));
    assert_eq!(settings(&world), settings(&copy));
    for world in [&mut world, &mut copy] {
        assert_eq!(world.add_field(Field::uniform([1.0, 0.0])).unwrap().number(), 4);
        run(world, 0.2);
    }
    assert_same(&world, &copy);
}

fn a_field_out_of_reach_changes_nothing(bench: Bench) {
    let [mut plain, mut other] = [(); 2].map(|()| {
        let mut world = bench.tank(0.05, [100.0, 1.0]);
        world.add_body(BodyDef::dynamic(Shape::circle([0.7, 0.2], 0.1), 500.0)).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [0.5, 0.6]), WATER).unwrap();
        world
    });
    let fan = Field::uniform([0.0, 30.0]).within(Shape::rect([90.0, 0.0], [91.0, 1.0]));
    other.add_field(fan).unwrap();
    [&mut plain, &mut other].into_iter().for_each(|world| run(world, 0.4));
    assert_same(&plain, &other);
}
