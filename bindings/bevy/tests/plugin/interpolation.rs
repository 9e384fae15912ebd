use crate::game::*;

/// It moves one pixel in a step.
fn glider(game: &mut Game) -> Entity {
    let it = game.crate_at(0.0, 200.0);
    game.edit::<Velocity>(it).linear.x = 64.0;
    game.run(1);
    it
}

#[test]
fn a_body_is_drawn_evenly_between_steps_even_as_the_game_sorts_it_by_depth() {
    let mut game = Game::weightless();
    let it = glider(&mut game);
    for frame in 1..=20 {
        game.edit::<Transform>(it).translation.z = frame as f32;
        game.frame(STEP / 4);
        assert_near(game.shown(it), [frame as f32 / 4.0, 200.0], 1e-3);
    }
}

#[test]
fn fixed_systems_see_the_true_pose() {
    #[derive(Resource, Default)]
    struct Seen(Vec<f32>);
    let mut game = Game::weightless();
    glider(&mut game);
    let look = |it: Single<&Transform, With<Body>>, mut seen: ResMut<Seen>| {
        seen.0.push((1000.0 * it.translation.x).round() / 1000.0);
    };
    game.app.init_resource::<Seen>().add_systems(FixedUpdate, look);
    (0..5).for_each(|_| game.frame(STEP * 7 / 10));
    assert_eq!(game.app.world().resource::<Seen>().0, [1.0, 2.0, 3.0]);
}

#[test]
fn a_body_put_somewhere_is_never_drawn_on_the_way() {
    let mut game = Game::weightless();
    let it = glider(&mut game);
    game.edit::<Transform>(it).translation.y = 300.0;
    for _ in 0..8 {
        game.frame(STEP / 4);
        assert!((game.shown(it).y - 300.0).abs() < 1e-3);
    }
    let put = |mut it: Single<&mut Transform, With<Body>>| it.translation.y = 100.0;
    game.app.add_systems(FixedUpdate, put.run_if(run_once));
    game.frame(STEP * 3 / 2);
    assert!((game.shown(it).y - 100.0).abs() < 1e-3);
}

#[test]
fn a_paused_game_stands_still_but_takes_new_things() {
    let mut game = Game::weightless();
    let it = glider(&mut game);
    game.frame(STEP / 2);
    game.app.world_mut().resource_mut::<Time<Virtual>>().pause();
    game.pool();
    game.run(5);
    assert_near(game.shown(it), [0.5, 200.0], 1e-3);
    assert!(game.physics().len() > 900);
    game.app.world_mut().resource_mut::<Time<Virtual>>().unpause();
    game.run(2);
    assert_near(game.shown(it), [2.5, 200.0], 1e-3);
}
