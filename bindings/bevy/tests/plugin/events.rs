use crate::game::*;
use PhysicsEvent::*;

#[test]
fn contacts_name_their_entities_even_after_one_is_despawned() {
    let mut game = Game::new();
    let ledge = game.spawn((Body::fixed(Rectangle::new(100.0, 20.0)), at(0.0, 90.0)));
    let ball = game.spawn((Body::dynamic(Circle::new(10.0), 500.0), at(0.0, 155.0)));
    game.run(40);
    let [Touched { body, other: Some(other), point, normal, speed, .. }] = game.events[..] else {
        panic!("{:?}", game.events)
    };
    assert!([(ball, ledge), (ledge, ball)].contains(&(body, other)));
    assert_near(point, [0.0, 100.0], 3.0);
    assert_near(normal, [0.0, if body == ball { 1.0 } else { -1.0 }], 0.01);
    assert!((speed - 300.0).abs() < 20.0, "{speed}");

    game.entity(ledge).despawn();
    game.run(64);
    assert!(
        matches!(game.events[1], Parted { body: a, other: b, .. } if (a, b) == (body, Some(other)))
    );
    assert!(matches!(game.events[2], Touched { body, other: None, .. } if body == ball));
}

#[test]
fn a_body_made_anew_parts_before_it_touches_again() {
    let mut game = Game::new();
    let it = game.crate_at(0.0, 20.0);
    game.run(10);
    game.edit::<Transform>(it).scale.x = 2.0;
    game.run(10);
    assert!(
        matches!(game.events[..], [Touched { .. }, Parted { .. }, Touched { .. }]),
        "{:?}",
        game.events
    );
}

#[test]
fn a_sensor_under_a_players_feet_finds_the_ground_and_not_the_player() {
    let mut game = Game::new();
    let ground = game.spawn((Body::fixed(Rectangle::new(400.0, 20.0)), at(0.0, 10.0)));
    let player =
        Body::dynamic(Capsule2d::new(10.0, 30.0), 900.0).with(|it| it.lock_rotation = true);
    let player = game.spawn((player, at(0.0, 100.0)));
    let feet = game.spawn((Sensor::new(Circle::new(5.0)), at(0.0, -25.0), ChildOf(player)));
    game.run(40);
    game.edit::<Velocity>(player).linear.y = 400.0;
    game.run(10);
    game.events.retain(|event| !matches!(event, Touched { .. } | Parted { .. }));
    let [EnteredSensor { sensor, body, .. }, LeftSensor { body: left, .. }] = game.events[..]
    else {
        panic!("{:?}", game.events)
    };
    assert_eq!((sensor, body, left), (feet, ground, ground));
    let region = game.physics().region(game.physics().region_of(feet).unwrap()).unwrap();
    let feet_now = game.centre(player) - vec2(0.0, 25.0);
    assert_near(game.physics().to_pixels(region.bounds().0) + 5.0, feet_now.into(), 0.01);
}

#[test]
fn a_sensor_counts_particles_in_and_out() {
    let mut game = Game::new();
    game.spawn((Fill::new(square(40.0)), at(0.0, 300.0)));
    let gate = game.spawn((Sensor::new(Rectangle::new(400.0, 40.0)), at(0.0, 230.0)));
    game.run(40);
    let totals = game.events.iter().fold((0, 0), |sum, event| match *event {
        ParticlesCrossed { sensor, entered, left, .. } if sensor == gate => {
            (sum.0 + entered, sum.1 + left)
        }
        _ => sum,
    });
    assert!(totals.0 > 50);
    assert_eq!(totals, (game.physics().len(), game.physics().len()));
}

#[test]
fn a_splash_and_a_crack_are_told() {
    let mut game = Game::new();
    let pool = game.pool();
    let diver = game.crate_at(0.0, 100.0);
    game.run(32);
    game.entity(pool).despawn();
    let mut glass = vorofluid::Material::solid("glass");
    glass.breaking_strain = 0.01;
    let glass = game.physics_mut().add_material(glass).unwrap();
    let pane =
        Fill::new(square(40.0)).with(|it| (it.material, it.velocity) = (glass, vec2(0.0, -900.0)));
    let pane = game.spawn((pane, at(120.0, 60.0)));
    game.run(10);
    let has = |is_it: &dyn Fn(PhysicsEvent) -> bool| game.events.iter().copied().any(is_it);
    assert!(has(&|it| matches!(it, EnteredLiquid { body, .. } if body == diver)));
    assert!(has(&|it| matches!(it, LeftLiquid { body, .. } if body == diver)));
    assert!(has(
        &|it| matches!(it, BondBroke { fill, point, .. } if fill == pane && point.x > 80.0)
    ));
}
