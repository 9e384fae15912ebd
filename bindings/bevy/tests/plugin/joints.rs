use crate::game::*;

fn position(game: &Game, joint: Entity) -> f32 {
    game.physics().joint(game.physics().joint_of(joint).unwrap()).unwrap().position
}

#[test]
fn a_hinge_holds_its_anchor_and_takes_a_new_motor_in_place() {
    let mut game = Game::new();
    let door = game.crate_at(50.0, 200.0);
    let hinge = Joint::hinge(door, None, vec2(-50.0, 0.0)).with(|it| it.max_force = 1e5);
    let hinge = game.spawn(hinge);
    game.run(10);
    let id = game.physics().joint_of(hinge);
    game.edit::<Joint>(hinge).speed = std::f32::consts::FRAC_PI_2;
    game.run(64);
    assert_near(game.centre(door), [0.0, 250.0], 3.0);
    assert_eq!(game.physics().joint_of(hinge), id);
}

#[test]
fn a_slider_has_its_limits_in_pixels_and_keeps_them_when_its_body_is_made_anew() {
    let mut game = Game::new();
    let lift = game.crate_at(0.0, 300.0);
    let rail = Joint::slider(lift, None, Vec2::ZERO, Vec2::Y);
    let rail = game.spawn(rail.with(|it| it.limits = Some([-100.0, 0.0])));
    game.run(20);
    game.edit::<Body>(lift).shape = Circle::new(15.0).into();
    game.run(44);
    assert_near(game.centre(lift), [0.0, 200.0], 1.0);
    assert!((position(&game, rail) + 1.0).abs() < 0.01);
}

#[test]
fn ropes_springs_and_welds_hold_their_loads() {
    let mut game = Game::new();
    let [hung, sprung, stuck] = [-100.0, 0.0, 100.0].map(|x| game.crate_at(x, 300.0));
    let beam = game.spawn((Body::fixed(Rectangle::new(400.0, 10.0)), at(0.0, 380.0)));
    let rope = game.spawn(Joint::rope(hung, beam, Vec2::ZERO, vec2(-100.0, 0.0)));
    let spring = Joint::spring(sprung, None, Vec2::ZERO, vec2(0.0, 380.0), 4000.0);
    game.spawn(spring.with(|it| it.damping = 1000.0));
    game.entity(stuck).insert(Joint::weld(stuck, beam, Vec2::ZERO));
    game.run(10);
    assert_near(game.centre(hung), [-100.0, 300.0], 1.0);
    game.edit::<Joint>(rope).length = Some(150.0);
    game.run(100);
    assert_near(game.centre(hung), [-100.0, 230.0], 1.0);
    assert_near(game.centre(sprung), [0.0, 280.0], 1.0);
    assert_near(game.centre(stuck), [100.0, 300.0], 1.0);

    game.entity(rope).despawn();
    game.entity(beam).despawn();
    game.run(64);
    assert_eq!(game.physics().joints().count(), 1);
    assert!(game.centre(hung).y < 25.0 && game.centre(stuck).y < 25.0);
}

#[test]
fn a_broken_joint_is_told_once_and_removed() {
    let mut game = Game::new();
    let load = game.crate_at(0.0, 300.0);
    let weak = game.spawn(Joint::weld(load, None, Vec2::ZERO).with(|it| it.breaking_force = 100.0));
    game.run(20);
    let [PhysicsEvent::JointBroke { joint, point, .. }] = game.events[..] else {
        panic!("{:?}", game.events)
    };
    assert_eq!(joint, weak);
    assert_near(point, [0.0, 300.0], 1.0);
    assert!(!game.entity(weak).contains::<Joint>() && game.centre(load).y < 280.0);
}

#[test]
fn a_body_can_lose_its_joint_and_become_fixed_in_one_frame() {
    let mut game = Game::new();
    let it = game.crate_at(0.0, 300.0);
    game.entity(it).insert(Joint::hinge(it, None, Vec2::ZERO));
    game.run(2);
    game.entity(it).remove::<Joint>();
    game.edit::<Body>(it).kind = BodyKind::Fixed;
    game.run(2);
    assert_eq!(game.body(it).kind(), BodyKind::Fixed);
}
