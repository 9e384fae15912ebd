use crate::game::*;

/// Runs a few steps, which must report one error, for `entity` and with these words.
#[track_caller]
fn assert_refused(game: &mut Game, entity: Entity, words: &str) {
    (0..4).for_each(|_| game.frame(STEP));
    let errors = std::mem::take(&mut game.errors);
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!(error.entity(), Some(entity));
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn a_bad_component_is_reported_once_and_taken_when_it_is_mended() {
    let mut game = Game::weightless();
    let it = game.spawn((Body::dynamic(square(20.0), f32::NAN), at(0.0, 200.0)));
    assert_refused(&mut game, it, "density");
    game.edit::<Body>(it).density = 500.0;
    game.run(1);
    game.edit::<Body>(it).friction = -1.0;
    assert_refused(&mut game, it, "friction");
    assert_eq!(game.body(it).friction(), 0.5);

    let hinge =
        game.spawn(Joint::hinge(it, None, Vec2::ZERO).with(|it| it.limits = Some([1.0, 0.0])));
    assert_refused(&mut game, hinge, "limits");
    assert_eq!(game.physics().joints().count(), 0);
    game.edit::<Joint>(hinge).limits = None;
    game.run(1);
    assert_eq!(game.physics().joints().count(), 1);
}

#[test]
fn bad_shapes_and_transforms_are_reported() {
    let mut game = Game::new();
    let bow_tie = Shape2d::polygon([[0.0, 0.0], [50.0, 60.0], [50.0, 0.0], [0.0, 50.0]]);
    let it = game.spawn(Fill::new(bow_tie));
    assert_refused(&mut game, it, "cross");
    let it = game.spawn(Drain::new(Shape2d::polygon(Vec::<Vec2>::new())));
    assert_refused(&mut game, it, "corners");
    let it = game.spawn(Sensor::new(Circle::new(-5.0)));
    assert_refused(&mut game, it, "radius");
    let it = game.spawn((Emitter::new(20.0, Vec2::X), at(f32::NAN, 0.0)));
    assert_refused(&mut game, it, "position");
    let it = game.spawn((Body::fixed(Circle::new(5.0)), Transform::from_scale(Vec3::ZERO)));
    assert_refused(&mut game, it, "radius");
    let it = game.spawn(Emitter::new(20.0, Vec2::NAN));
    assert_refused(&mut game, it, "velocity");
}

#[test]
fn a_body_given_a_nan_goes_on_from_where_it_was() {
    let mut game = Game::weightless();
    let it = game.crate_at(0.0, 200.0);
    game.run(1);
    game.edit::<Transform>(it).translation.x = f32::NAN;
    assert_refused(&mut game, it, "position");
    game.edit::<Velocity>(it).linear.x = f32::INFINITY;
    assert_refused(&mut game, it, "velocity");
    game.edit::<Transform>(it).rotation = Quat::NAN;
    assert_refused(&mut game, it, "must");
    assert_near(game.shown(it), [0.0, 200.0], 0.01);
    assert!(game.get::<Transform>(it).is_finite());
    assert_eq!(*game.get::<Velocity>(it), Velocity::default());
}

#[test]
fn a_joint_with_no_body_says_so_and_waits_for_one() {
    let mut game = Game::new();
    let late = game.spawn(at(0.0, 200.0));
    let joint = game.spawn(Joint::weld(late, None, Vec2::ZERO));
    assert_refused(&mut game, joint, "must each have a Body");
    game.entity(late).insert(Body::dynamic(square(20.0), 500.0));
    game.run(20);
    assert_near(game.centre(late), [0.0, 200.0], 1.0);
}

#[test]
fn what_the_game_removes_through_the_world_stays_removed() {
    let mut game = Game::new();
    let it = game.crate_at(0.0, 200.0);
    game.run(1);
    let id = game.physics().body_of(it).unwrap();
    game.physics_mut().remove_body(id).unwrap();
    game.run(3);
    assert_eq!(game.physics().bodies().count(), 0);
    game.entity(it).despawn();
    game.run(1);
}

#[test]
fn the_engines_error_is_kept_and_a_bad_scale_is_refused() {
    let world = || vorofluid::World::new(WorldDef::new(0.05).max_particles(10), Backend::cpu());
    for scale in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        let error = Physics::new(world().unwrap(), scale).err().unwrap();
        assert!(error.to_string().starts_with("pixels_per_metre"));
    }
    let mut game = Game::of(App::new(), Physics::new(world().unwrap(), 1.0).unwrap());
    game.spawn(Fill::new(square(1.0)));
    game.frame(STEP);
    assert!(matches!(
        game.errors[0].engine_error(),
        Some(vorofluid::Error::TooManyParticles { .. })
    ));
}
