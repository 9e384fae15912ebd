use crate::game::*;

fn game() -> Game {
    let mut app = App::new();
    app.init_resource::<Assets<Mesh>>().init_resource::<Assets<ColorMaterial>>();
    Game::of(app, tank(0.0))
}

fn water(game: &mut Game) -> Entity {
    let world = game.app.world_mut();
    world.query_filtered::<Entity, With<Water>>().single(world).unwrap()
}

/// The mesh's area and centroid, in pixels.
fn drawn(game: &mut Game) -> (f32, Vec2) {
    let water = water(game);
    let mesh = game.app.world().resource::<Assets<Mesh>>().get(game.get::<Mesh2d>(water)).unwrap();
    let (area, moment) = mesh.triangles().unwrap().fold((0.0, Vec2::ZERO), |sum, it| {
        (sum.0 + it.area(), sum.1 + it.area() * it.centroid().truncate())
    });
    (area, moment / area)
}

#[test]
fn the_mesh_has_the_waters_area_and_moves_between_steps() {
    let mut game = game();
    assert_eq!(drawn(&mut game).0, 0.0);
    game.spawn((Fill::new(square(100.0)).with(|it| it.velocity.x = 256.0), at(0.0, 200.0)));
    game.run(1);
    let (area, start) = drawn(&mut game);
    assert!((area - 10_000.0).abs() < 500.0, "{area}");
    assert_near(start, [0.0, 200.0], 2.0);
    for frame in 1..=6 {
        game.frame(STEP / 4);
        assert_near(drawn(&mut game).1 - start, [frame as f32, 0.0], 0.1);
    }
    game.app.world_mut().remove_resource::<Physics>();
    game.run(1);
    assert_eq!(drawn(&mut game).0, 0.0);
}

#[test]
fn ponds_out_of_view_are_left_out_and_the_entity_can_be_despawned() {
    let mut game = game();
    for x in [-150.0, 150.0] {
        game.spawn((Fill::new(square(50.0)), at(x, 200.0)));
    }
    game.run(2);
    let water = water(&mut game);
    game.edit::<Water>(water).view = Some(Rect::new(100.0, 0.0, 200.0, 400.0));
    game.run(1);
    assert_near(drawn(&mut game).1, [150.0, 200.0], 3.0);
    game.entity(water).despawn();
    game.run(1);
}
