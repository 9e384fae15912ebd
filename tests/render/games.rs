//! The mesh and foam under what a game does to a world.

use crate::foam::{JET, POOL, build, of_kind, run};
use crate::mesh::{area_ratio, assert_sound, mesh_of};
use crate::pictures::{colour_at, tank};
use vorofluid::render::{Picture, View};
use vorofluid::*;

fn splashing() -> World {
    let mut world = build(&[POOL, JET], Backend::cpu());
    run(&mut world, 22);
    world
}

#[test]
fn the_amount_of_foam_hardly_depends_on_the_frame_rate_or_the_scale() {
    let count = |frames: u8, scale: f32| {
        let def = WorldDef::new(0.03 * scale).walls([0.0, 0.0], [1.2 * scale, 1.5 * scale]);
        let mut world = World::new(def, Backend::cpu()).unwrap();
        world.set_foam_amount(1.0).unwrap();
        world
            .fill(&Shape::rect([0.0, 0.0], [1.2 * scale, 0.5 * scale]), MaterialId::WATER)
            .unwrap();
        let ball = Matter::new(MaterialId::WATER).velocity([0.0, -3.0 * scale.sqrt()]);
        world.fill(&Shape::circle([0.5 * scale, 0.7 * scale], 0.12 * scale), ball).unwrap();
        (0..frames).for_each(|_| world.step(0.4 * scale.sqrt() / f32::from(frames)).unwrap());
        world.foam().count() as f32
    };
    let usual = count(24, 1.0);
    for other in [count(12, 1.0), count(96, 1.0), count(24, 0.05), count(24, 100.0)] {
        assert!(usual > 30.0 && (0.6..1.6).contains(&(other / usual)), "{other} against {usual}");
    }
}

#[test]
fn bubbles_rise_against_the_gravity_where_they_are() {
    let mut world = splashing();
    world.set_gravity([0.0, 0.0]).unwrap();
    let centre = Vec2::new(0.6, -0.3);
    world.add_field(Field::radial(centre, -9.81)).unwrap();
    run(&mut world, 1);
    let mut checked = 0;
    for bubble in of_kind(&world, FleckKind::Bubble).into_values() {
        let host = world.particle(world.nearest(bubble.position).unwrap().unwrap()).unwrap();
        let rise = (bubble.velocity - host.velocity).normalize_or_zero();
        checked += usize::from(rise.dot((bubble.position - centre).normalize()) > 0.99);
    }
    assert!(2 * checked > of_kind(&world, FleckKind::Bubble).len());
}

#[test]
fn a_wind_carries_spray() {
    let mut world = splashing();
    world.add_field(Field::wind([3.0, 0.0])).unwrap();
    let before = of_kind(&world, FleckKind::Spray);
    run(&mut world, 2);
    let after = of_kind(&world, FleckKind::Spray).into_values();
    let lag = |fleck: &Fleck| 3.0 - fleck.velocity.x;
    let shares: Vec<f32> =
        after.filter_map(|own| Some(lag(&own) / lag(before.get(&own.number)?))).collect();
    assert!(!shares.is_empty() && shares.iter().all(|share| (0.5..0.99).contains(share)));
}

#[test]
fn edits_between_steps_and_steps_of_any_length_leave_all_sound() {
    let (mut world, mut mesh) = (splashing(), SurfaceMesh::new());
    let mut check = |world: &World| {
        world.surface_mesh(&mut mesh);
        assert_sound(world, &mesh);
        let (low, high) = world.walls().unwrap();
        for fleck in world.foam() {
            assert!(
                fleck.position.clamp(low, high) == fleck.position && fleck.velocity.is_finite()
            );
        }
    };
    world.remove_particles_in(&Shape::circle([0.6, 0.3], 0.1)).unwrap();
    check(&world);
    for id in world.particles_in(&Shape::circle([0.75, 0.3], 0.08)).unwrap() {
        world.set_position(id, [0.2, 1.2]).unwrap();
    }
    check(&world);
    world.add_body(BodyDef::dynamic(Shape::rect([0.3, 0.35], [0.5, 0.55]), 500.0)).unwrap();
    check(&world);
    world.explode([0.7, 0.2], 0.4, 8.0).unwrap();
    for dt in [1e-12, 0.0, 0.02, 1.5, 1e-4] {
        world.step(dt).unwrap();
        check(&world);
    }
    world.set_gravity([9.81, 9.81]).unwrap();
    run(&mut world, 20);
    check(&world);
    check(&World::from_snapshot(&world.snapshot(), Backend::cpu()).unwrap());
    // The same mesh serves the next level.
    check(&tank().0);
}

#[test]
fn a_pool_far_from_the_origin_has_its_area() {
    let corner = Vec2::new(2000.0, -1000.0);
    let def = WorldDef::new(0.05).walls(corner, corner + 1.0);
    let mut world = World::new(def, Backend::cpu()).unwrap();
    world.fill(&Shape::rect(corner, corner + 0.6), MaterialId::WATER).unwrap();
    for _ in 0..2 {
        assert!((area_ratio(&world, MaterialId::WATER) - 1.0).abs() < 0.03);
        world.step(0.2).unwrap();
    }
}

#[test]
fn water_is_whole_through_a_grate_that_passes_it_and_flush_with_carved_ground() {
    let (mut world, _) = tank();
    world.add_body(BodyDef::fixed(Shape::polyline([[1.0, 0.0], [1.0, 1.0]])).passes(&[0])).unwrap();
    world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.0], [2.0, 0.3])).carvable(true)).unwrap();
    assert!(world.carve(&Shape::circle([0.5, 0.3], 0.2)).unwrap() > 0.06);
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.6]), MaterialId::WATER).unwrap();
    run(&mut world, 30);
    let mesh = mesh_of(&world);
    assert_sound(&world, &mesh);
    assert!(mesh.outline().iter().all(|edge| mesh.positions()[edge[0] as usize].y > 0.5));
}

#[test]
fn a_field_shows_faintly_and_only_where_it_acts() {
    let (mut world, camera) = tank();
    world.add_field(Field::wind([2.0, 0.0]).within(Shape::rect([0.2, 0.2], [0.9, 0.8]))).unwrap();
    let picture = Picture::draw(&world, &camera, View::Liquid);
    let air = colour_at(&picture, &camera, [1.5, 0.5]);
    let marked = |columns: std::ops::Range<usize>| {
        let pixels = picture.pixels().chunks(400).flat_map(|row| &row[columns.clone()]);
        pixels.filter(|&&pixel| pixel != air).count()
    };
    assert!((200..2000).contains(&marked(45..175)) && marked(0..30) + marked(190..400) == 0);
    assert!(picture.pixels().as_flattened().iter().all(|&level| level < 140));
}

#[test]
fn deep_water_is_darker_and_moving_water_is_streaked() {
    let (mut world, camera) = tank();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.9]), MaterialId::WATER).unwrap();
    let greens = |world: &World| {
        let picture = Picture::draw(world, &camera, View::Liquid);
        picture
            .pixels()
            .iter()
            .skip(200)
            .step_by(400)
            .skip(30)
            .map(|own| own[1])
            .collect::<Vec<_>>()
    };
    let brightenings =
        |greens: &[u8]| greens.windows(2).filter(|pair| pair[1] > pair[0] + 2).count();
    let still = greens(&world);
    assert!(still[0] > still[169] + 30 && brightenings(&still) == 0);
    for id in world.ids().to_vec() {
        world.set_velocity(id, [2.0, 0.0]).unwrap();
    }
    assert!(brightenings(&greens(&world)) > 3);
}
