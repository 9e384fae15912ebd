use crate::game::*;
use bevy::ecs::entity_disabling::Disabled;
use std::f32::consts::{FRAC_PI_2, PI};

#[test]
fn a_body_falls_in_pixels_and_keeps_its_depth() {
    let mut game = Game::new();
    let it = game
        .spawn((Body::dynamic(Circle::new(10.0), 500.0), Transform::from_xyz(50.0, 350.0, 7.0)));
    game.run(32);
    assert_near(game.centre(it), [50.0, 350.0 - 125.0], 4.0);
    assert_near(game.get::<Velocity>(it).linear, [0.0, -500.0], 1.0);
    assert_eq!(game.get::<Transform>(it).translation.z, 7.0);
}

#[test]
fn a_raft_of_half_the_density_floats_half_under() {
    let mut game = Game::new();
    game.pool();
    let raft = Body::dynamic(Rectangle::new(100.0, 20.0), 500.0).with(|it| it.linear_damping = 3.0);
    let raft = game.spawn((raft, at(0.0, 80.0)));
    game.run(160);
    assert_near(game.shown(raft), [0.0, 62.5], 5.0);
}

#[test]
fn a_shape_off_its_origin_turns_about_its_centre_of_mass() {
    let mut game = Game::weightless();
    let body = Body::dynamic(Shape2d::from(square(20.0)).moved(vec2(50.0, 0.0)), 500.0);
    let pose = at(0.0, 200.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2));
    let it =
        game.spawn((body.with(|it| it.interpolate = false), pose, Velocity::new(Vec2::ZERO, PI)));
    game.run(32);
    assert_near(game.centre(it), [0.0, 250.0], 0.1);
    assert_near(game.shown(it), [50.0, 250.0], 0.5);
    assert_near(game.get::<Transform>(it).right().truncate(), [-1.0, 0.0], 0.01);
}

#[test]
fn setting_a_transform_or_a_velocity_moves_the_body() {
    let mut game = Game::weightless();
    let it = game.crate_at(0.0, 200.0);
    let wall = game.spawn((Body::fixed(square(20.0)), at(100.0, 50.0)));
    game.run(2);
    *game.edit::<Transform>(it) = at(-100.0, 300.0);
    game.edit::<Velocity>(it).linear.x = 64.0;
    game.edit::<Transform>(wall).translation.x = 150.0;
    game.run(10);
    assert_near(game.centre(it), [-90.0, 300.0], 0.01);
    assert_near(game.centre(wall), [150.0, 50.0], 0.01);
}

#[test]
fn edits_through_the_world_reach_the_entity() {
    let mut game = Game::weightless();
    let it = game.crate_at(0.0, 200.0);
    game.run(1);
    let id = game.physics().body_of(it).unwrap();
    assert_eq!(game.physics().entity_of(id), Some(it));
    game.physics_mut().place_body(id, [1.0, 1.0], 0.0).unwrap();
    game.physics_mut().apply_body_impulse(id, [0.0, 80.0], [1.0, 1.0]).unwrap();
    game.run(2);
    assert_near(game.shown(it), [100.0, 101.56], 0.01);
    assert_near(game.get::<Velocity>(it).linear, [0.0, 100.0], 0.01);
}

#[test]
fn a_kinematic_body_pushes_water_aside_and_leaves_its_transform_alone() {
    let mut game = Game::new();
    game.pool();
    let paddle = game.spawn((Body::kinematic(Rectangle::new(20.0, 200.0)), at(-180.0, 90.0)));
    game.run(1);
    let count = game.physics().len();
    for step in 1..=90 {
        game.edit::<Transform>(paddle).translation.x += 2.0;
        game.run(1);
        assert_eq!(game.shown(paddle), vec2(-180.0 + 2.0 * step as f32, 90.0));
    }
    assert_near(game.centre(paddle), [0.0, 90.0], 0.01);
    assert_eq!(game.physics().len(), count);
    assert!(game.particles().filter(|at| at.x > 0.0).count() > count * 9 / 10);
}

#[test]
fn a_kinematic_body_keeps_its_velocity_when_it_is_moved_or_jumps() {
    let mut game = Game::weightless();
    let body = Body::kinematic(square(20.0)).with(|it| it.interpolate = false);
    let it = game.spawn((body, at(0.0, 100.0), Velocity::new(vec2(64.0, 0.0), 0.0)));
    game.run(10);
    game.edit::<Transform>(it).translation.y = 110.0;
    game.run(10);
    assert_near(game.shown(it), [20.0, 110.0], 0.01);

    // It does not hit what lies on the way.
    let bystander = game.crate_at(100.0, 110.0);
    game.edit::<Transform>(it).translation.x = 5000.0;
    game.run(10);
    assert_near(game.shown(it), [5010.0, 110.0], 0.01);
    assert_near(game.shown(bystander), [100.0, 110.0], 0.01);
}

#[test]
fn despawning_disabling_or_removing_takes_the_body_away() {
    let mut game = Game::weightless();
    let [a, b, c] = [-100.0, 0.0, 100.0].map(|x| game.crate_at(x, 200.0));
    game.run(1);
    assert_eq!(game.physics().bodies().count(), 3);
    game.entity(a).despawn();
    game.entity(b).remove::<Body>();
    game.entity(c).insert(Disabled);
    // Many frames may pass before the next step.
    (0..10).for_each(|_| game.frame(STEP / 8));
    assert_eq!(game.physics().bodies().count(), 0);
    game.entity(c).remove::<Disabled>();
    game.run(1);
    assert_near(game.centre(c), [100.0, 200.0], 0.01);
}

#[test]
fn settings_change_in_place_and_shapes_make_a_new_body() {
    let mut game = Game::weightless();
    let it = game.spawn((Body::fixed(square(20.0)), at(0.0, 200.0)));
    game.run(1);
    let first = game.physics().body_of(it);
    game.edit::<Body>(it).kind = BodyKind::Dynamic;
    game.edit::<Velocity>(it).linear = vec2(64.0, 0.0);
    game.run(5);
    assert_eq!(game.physics().body_of(it), first);
    assert!((game.body(it).mass() - 40.0).abs() < 0.01);

    game.edit::<Body>(it).shape = square(40.0).into();
    game.run(5);
    assert!((game.body(it).mass() - 160.0).abs() < 0.01);
    game.edit::<Transform>(it).scale = vec3(-2.0, 1.0, 1.0);
    game.run(5);
    assert!((game.body(it).mass() - 320.0).abs() < 0.01);
    assert_near(game.centre(it), [15.0, 200.0], 0.01);
    assert_near(game.get::<Transform>(it).right().truncate(), [1.0, 0.0], 1e-4);
    assert_eq!(game.physics().bodies().count(), 1);
}

#[test]
fn turning_a_character_round_keeps_a_symmetric_body_and_mirrors_any_other() {
    let mut game = Game::weightless();
    let hero = game.spawn((Body::dynamic(Capsule2d::new(10.0, 30.0), 900.0), at(-100.0, 200.0)));
    let lopsided = Shape2d::from(square(20.0)).moved(vec2(30.0, 0.0));
    let lopsided = game.spawn((Body::dynamic(lopsided, 900.0), at(100.0, 200.0)));
    game.run(1);
    let first = game.physics().body_of(hero);
    for facing in [-1.0, 1.0, -1.0] {
        game.edit::<Transform>(hero).scale.x = facing;
        game.edit::<Transform>(lopsided).rotate_y(PI);
        game.run(2);
        assert_eq!(game.physics().body_of(hero), first);
        assert!(game.body(hero).angle().sin().abs() < 1e-4 && game.body(hero).angle().cos() > 0.0);
        assert_near(game.get::<Transform>(hero).up().truncate(), [0.0, 1.0], 1e-4);
        assert_near(game.centre(lopsided), [100.0 + 30.0 * facing, 200.0], 0.01);
    }
}

#[test]
fn a_stretched_circle_is_an_ellipse_and_parts_add_their_mass() {
    let mut game = Game::weightless();
    let egg = at(0.0, 100.0).with_scale(vec3(2.0, 1.0, 1.0));
    let egg = game.spawn((Body::dynamic(Circle::new(10.0), 1000.0), egg));
    let keel = (Shape2d::from(square(20.0)).moved(vec2(0.0, -20.0)), 3000.0);
    let boat = Body::dynamic(square(20.0), 1000.0).with(|it| it.parts.push(keel));
    let boat = game.spawn((boat, at(0.0, 300.0)));
    game.run(2);
    assert!((game.body(egg).mass() - 20.0 * PI).abs() < 0.2);
    assert_near(game.centre(boat), [0.0, 285.0], 0.01);
    assert_near(game.shown(boat), [0.0, 300.0], 0.01);
}

#[test]
fn obstacles_follow_their_parents_and_dynamic_bodies_do_not() {
    let mut game = Game::weightless();
    let level = at(0.0, 200.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2));
    let level = game.spawn(level.with_scale(vec3(2.0, -2.0, 1.0)));
    let ledge = game.spawn((Body::fixed(square(10.0)), at(50.0, 0.0), ChildOf(level)));
    let free = Body::dynamic(square(10.0), 500.0).with(|it| it.interpolate = false);
    let free = game.spawn((free, at(0.0, 50.0), ChildOf(level), Velocity::new(Vec2::ZERO, PI)));
    game.run(1);
    assert_near(game.centre(ledge), [0.0, 300.0], 0.01);
    game.edit::<Transform>(level).translation.x = -50.0;
    game.run(31);
    assert_near(game.centre(ledge), [-50.0, 300.0], 0.01);
    assert_near(game.centre(free), [100.0, 200.0], 0.01);
    assert_near(game.shown(free), [100.0, 200.0], 0.01);
    assert_near(game.get::<GlobalTransform>(free).right().truncate(), [-1.0, 0.0], 0.01);
}

#[test]
fn a_body_at_rest_leaves_change_detection_quiet() {
    let mut game = Game::new();
    let it = game.crate_at(0.0, 20.0);
    game.run(200);
    let changed = |game: &mut Game| game.entity(it).get_ref::<Transform>().unwrap().last_changed();
    let before = changed(&mut game);
    game.run(5);
    assert_eq!(changed(&mut game), before);
}

#[test]
fn the_outcome_is_the_same_at_any_frame_rate() {
    let [slow, fast] = [(STEP * 4, 10), (STEP / 5, 200)].map(|(length, frames)| {
        let mut game = Game::new();
        game.pool();
        let it = game.crate_at(30.0, 90.0);
        game.edit::<Velocity>(it).spin = 2.0;
        (0..frames).for_each(|_| game.frame(length));
        assert_eq!(game.physics().time(), 40.0 / 64.0);
        (game.centre(it), game.particles().collect::<Vec<_>>())
    });
    assert!(slow == fast);
}

#[test]
fn a_new_world_takes_the_entities_that_are_left() {
    let mut game = Game::new();
    let it = game.crate_at(0.0, 20.0);
    game.pool();
    game.run(2);
    let count = game.physics().len();
    game.app.world_mut().remove_resource::<Physics>();
    game.run(2);
    game.app.insert_resource(tank(10.0));
    game.run(1);
    assert_near(game.centre(it), [0.0, 20.0], 2.0);
    assert!(game.physics().len().abs_diff(count) < 10);
}
