//! Changing bodies, joints, emitters and shapes in place.

use crate::support::*;
use vorofluid::{
    Backend, BodyDef, BodyId, BodyKind, BodySettings, Emitter, Error, JointDef, Material,
    MaterialId, Matter, Shape, Vec2, World, WorldDef,
};

fn tank() -> World {
    World::new(WorldDef::new(0.05).walls([0.0, 0.0], [2.0, 2.0]), Backend::cpu()).unwrap()
}

fn change(world: &mut World, id: BodyId, how: impl FnOnce(&mut BodySettings)) -> Result<(), Error> {
    let mut settings = world.body(id)?.settings();
    how(&mut settings);
    world.set_body_settings(id, &settings)
}

#[test]
fn a_floating_crate_sinks_when_it_is_made_dense_and_stays_when_it_is_fixed() {
    let mut world = tank();
    let id = world.add_body(BodyDef::dynamic(Shape::rect([0.8, 0.8], [1.2, 1.2]), 500.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 1.0]), MaterialId::WATER).unwrap();
    let (count, height) = (world.len(), |world: &World| world.body(id).unwrap().position().y);
    run(&mut world, 0.5);
    expect("its height afloat", height(&world), 0.9..1.1);

    change(&mut world, id, |it| it.density = 3000.0).unwrap();
    expect("its mass", world.body(id).unwrap().mass(), 479.0..481.0);
    run(&mut world, 0.3);
    change(&mut world, id, |it| it.kind = BodyKind::Fixed).unwrap();
    let fixed_at = height(&world);
    expect("its height while it sinks", fixed_at, 0.5..0.85);
    let mut world = World::from_snapshot(&world.snapshot(), Backend::cpu()).unwrap();
    run(&mut world, 0.3);
    assert_eq!(height(&world), fixed_at);

    change(&mut world, id, |it| (it.kind, it.density) = (BodyKind::Dynamic, 3000.0)).unwrap();
    run(&mut world, 1.5);
    expect("its height at the end", height(&world), 0.15..0.3);
    assert_eq!(world.len(), count);
}

#[test]
fn a_body_that_loses_its_keel_keeps_its_place_and_its_joints() {
    let mut world = tank();
    let hull = BodyDef::dynamic(Shape::rect([0.5, 1.0], [1.0, 1.2]), 500.0);
    let id = world.add_body(hull.part(Shape::rect([1.0, 1.0], [1.5, 1.2]), 4500.0)).unwrap();
    let ball = world.add_body(BodyDef::dynamic(Shape::circle([0.6, 0.5], 0.1), 500.0)).unwrap();
    let rope = world.add_joint(JointDef::rope(ball, id, [0.6, 0.5], [0.6, 1.0])).unwrap();
    change(&mut world, id, |it| it.density = 250.0).unwrap();
    expect("the halved mass", world.body(id).unwrap().mass(), 249.0..251.0);

    change(&mut world, id, |it| it.kind = BodyKind::Fixed).unwrap();
    change(&mut world, id, |it| (it.kind, it.density) = (BodyKind::Dynamic, 500.0)).unwrap();
    let body = world.body(id).unwrap();
    assert!(body.position().abs_diff_eq(Vec2::new(1.0, 1.1), 1e-5));
    assert!(body.shape().bounds().0.abs_diff_eq(Vec2::new(0.5, 1.0), 1e-5));
    assert!(world.joint(rope).unwrap().anchors[1].abs_diff_eq(Vec2::new(0.6, 1.0), 1e-5));
}

#[test]
fn a_hinge_is_moved_and_given_a_motor_and_then_a_spring() {
    let mut world = tank();
    let wheel = world.add_body(BodyDef::dynamic(Shape::circle([1.0, 1.0], 0.3), 500.0)).unwrap();
    let id = world.add_joint(JointDef::hinge(wheel, None, [1.2, 1.0])).unwrap();
    world.set_joint_anchors(id, [Vec2::ONE; 2]).unwrap();
    let mut settings = world.joint_settings(id).unwrap();
    (settings.speed, settings.max_force) = (2.0, 1e4);
    world.set_joint_settings(id, settings).unwrap();
    assert_eq!(world.joint_settings(id).unwrap(), settings);
    run(&mut world, 0.5);
    expect("the angle driven", world.joint(id).unwrap().position, 0.95..1.05);
    assert!(world.body(wheel).unwrap().position().abs_diff_eq(Vec2::ONE, 0.01));

    (settings.max_force, settings.stiffness, settings.damping) = (0.0, 600.0, 120.0);
    world.set_joint_settings(id, settings).unwrap();
    run(&mut world, 1.0);
    expect("the angle sprung back", world.joint(id).unwrap().position, -0.05..0.05);
}

#[test]
fn bad_settings_name_their_cause_and_change_nothing() {
    let mut world = tank();
    let wall = world.add_body(BodyDef::fixed(Shape::polyline([[0.0, 0.5], [1.0, 0.5]]))).unwrap();
    let ball = world.add_body(BodyDef::dynamic(Shape::circle([1.0, 1.0], 0.3), 500.0)).unwrap();
    let hinge = world.add_joint(JointDef::hinge(ball, None, [1.0, 1.0])).unwrap();
    let post = world.add_body(BodyDef::fixed(Shape::circle([1.0, 1.8], 0.1))).unwrap();
    world.add_joint(JointDef::rope(ball, post, [1.0, 1.0], [1.0, 1.8])).unwrap();
    let (before, mut long) = (world.snapshot(), world.joint_settings(hinge).unwrap());
    long.length = 1.0;
    let free = |it: &mut BodySettings| (it.kind, it.density) = (BodyKind::Dynamic, 1.0);
    for (outcome, cause) in [
        (change(&mut world, ball, |it| it.density = f32::NAN), "density"),
        (change(&mut world, ball, |it| it.restitution = 2.0), "restitution"),
        (change(&mut world, ball, |it| it.passes = vec![16]), "passes"),
        (change(&mut world, ball, |it| it.kind = BodyKind::Fixed), "joined"),
        (change(&mut world, ball, |it| it.contact_angle = 4.0), "contact_angle"),
        (change(&mut world, post, |it| it.carvable = true), "joints"),
        (change(&mut world, wall, free), "polyline"),
        (world.set_joint_settings(hinge, long), "length"),
        (world.set_joint_anchors(hinge, [Vec2::ONE, Vec2::NAN]), "anchor_b"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(world.snapshot() == before);
}

#[test]
fn a_moved_and_scaled_shape_keeps_its_form() {
    let disc = Shape::circle([1.0, 2.0], 0.5).moved([1.0, -1.0]).scaled(3.0);
    assert_eq!(disc, Shape::circle([2.0, 1.0], 1.5));
    let slab = Shape::rect([0.0, 0.0], [4.0, 2.0]).scaled(0.5);
    assert_eq!(slab, Shape::rect([1.0, 0.5], [3.0, 1.5]));
}

#[test]
fn an_emitter_that_changes_its_material_keeps_its_jet_and_loses_its_dye() {
    let sand = tank().add_material(Material::granular("sand")).unwrap();
    let jet = |material| Matter::new(material).velocity([1.0, 0.0]).lifetime(2.0);
    let mut emitter = Emitter::new([1.0, 1.0], 0.2, jet(MaterialId::WATER).colour([1.0; 4]));
    emitter.set_material(sand);
    assert_eq!(emitter.matter, jet(sand));
}
