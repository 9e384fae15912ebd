use crate::game::*;
use std::f32::consts::FRAC_PI_2;

#[test]
fn a_fill_is_made_once_replaced_when_changed_and_removed_with_its_entity() {
    let mut game = Game::weightless();
    let it = game.spawn((Fill::new(square(100.0)), at(-100.0, 200.0)));
    game.run(1);
    let group = game.physics().group_of(it);
    assert!(game.physics().len().abs_diff(400) < 20);
    game.edit::<Transform>(it).translation.x = 100.0;
    game.edit::<Fill>(it).set_changed();
    game.run(1);
    assert_eq!(game.physics().group_of(it), group);
    assert!(game.particles().all(|at| at.x < 0.0));

    let sand = game.physics_mut().add_material(vorofluid::Material::granular("sand")).unwrap();
    game.edit::<Fill>(it).material = sand;
    game.run(1);
    assert!(game.physics().len().abs_diff(400) < 20 && game.particles().all(|at| at.x > 0.0));
    assert!(game.physics().particle_materials().iter().all(|&material| material == sand));
    game.entity(it).despawn();
    game.run(1);
    assert!(game.physics().is_empty());
}

#[test]
fn an_emitter_turns_with_its_parent_stops_at_zero_and_leaves_its_water() {
    let mut game = Game::weightless();
    let turret = game.spawn(at(0.0, 100.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2)));
    let jet = game.spawn((Emitter::new(20.0, vec2(100.0, 0.0)), at(30.0, 0.0), ChildOf(turret)));
    game.run(64);
    assert!(game.physics().len().abs_diff(80) < 10, "{}", game.physics().len());
    assert!(game.particles().all(|at| at.x.abs() < 20.0 && at.y > 120.0));

    game.edit::<Transform>(turret).scale.x = -1.0;
    game.run(1);
    let (_, emitter) = game.physics().emitters().next().unwrap();
    assert_near(game.physics().to_pixels(emitter.position), [0.0, 70.0], 0.01);
    assert_near(game.physics().to_pixels(emitter.velocity()), [0.0, -100.0], 0.01);

    game.edit::<Emitter>(jet).velocity = Vec2::ZERO;
    game.run(1);
    let count = game.physics().len();
    game.run(10);
    game.entity(turret).despawn();
    game.run(1);
    assert_eq!((game.physics().len(), game.physics().emitters().count()), (count, 0));
}

#[test]
fn a_drain_follows_its_entity() {
    let mut game = Game::weightless();
    game.spawn((Fill::new(square(50.0)), at(100.0, 200.0)));
    let drain = game.spawn((Drain::new(Circle::new(50.0)), at(-100.0, 200.0)));
    game.run(2);
    assert!(game.physics().len() > 90);
    game.edit::<Transform>(drain).translation.x = 100.0;
    game.run(2);
    assert_eq!((game.physics().len(), game.physics().drains().count()), (0, 1));
    game.entity(drain).despawn();
    game.run(1);
    assert_eq!(game.physics().drains().count(), 0);
}
