//! What a picture says about a world.

use crate::busy_world;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, BodyDef, MaterialId, Matter, Shape, Vec2, World, WorldDef};

pub fn tank() -> (World, Camera) {
    let world = World::new(WorldDef::new(0.05).walls([0.0, 0.0], [2.0, 1.0]), Backend::cpu());
    (world.unwrap(), Camera::fit((Vec2::ZERO, Vec2::new(2.0, 1.0)), [400, 200]))
}

pub fn colour_at(picture: &Picture, camera: &Camera, point: [f32; 2]) -> [u8; 3] {
    let pixel = camera.to_pixels(point.into()).as_uvec2();
    picture.pixels()[(pixel.y * picture.size()[0] + pixel.x) as usize]
}

fn is_water([red, _, blue]: [u8; 3]) -> bool {
    blue > 150 && blue > red
}

#[test]
fn a_pool_is_one_sheet_from_wall_to_wall_with_a_soft_edge_at_its_level() {
    let (mut world, camera) = tank();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.5]), MaterialId::WATER).unwrap();
    let picture = Picture::draw(&world, &camera, View::Liquid);
    let rows: Vec<&[[u8; 3]]> = picture.pixels().chunks(400).collect();
    let air = rows[0][0];
    // Half a spacing is five rows.
    assert!(rows[..95].iter().all(|row| row.iter().all(|&pixel| pixel == air)));
    assert!(rows[105..].iter().all(|row| row.iter().copied().all(is_water)));
    // The water just under its surface is bluer than this.
    let is_partial = |pixel: &&[u8; 3]| **pixel != air && pixel[2] < 225;
    assert!(rows[95..105].iter().copied().flatten().filter(is_partial).count() > 100);
}

#[test]
fn a_lone_particle_shows_as_a_drop() {
    let (mut world, camera) = tank();
    world.spawn([1.0, 0.5], MaterialId::WATER).unwrap();
    let picture = Picture::draw(&world, &camera, View::Liquid);
    assert!(is_water(colour_at(&picture, &camera, [1.0, 0.5])));
    assert!(!is_water(colour_at(&picture, &camera, [1.04, 0.5])));
}

#[test]
fn a_slanting_wall_has_no_gaps_and_stays_thin() {
    let (mut world, camera) = tank();
    world.add_body(BodyDef::fixed(Shape::polyline([[0.1, 0.1], [1.9, 0.9]]))).unwrap();
    let picture = Picture::draw(&world, &camera, View::Liquid);
    let air = picture.pixels()[0];
    for step in 0..=200 {
        let [x, y] = Vec2::new(0.1, 0.1).lerp(Vec2::new(1.9, 0.9), step as f32 / 200.0).into();
        assert_ne!(colour_at(&picture, &camera, [x, y]), air);
        assert_eq!(colour_at(&picture, &camera, [x, y + 0.04]), air);
    }
}

#[test]
fn dots_have_the_colours_that_the_legend_gives() {
    let (mut world, camera) = tank();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.3]), MaterialId::WATER).unwrap();
    world.step(0.01).unwrap();
    let legend = View::Speed.legend(&world);
    assert!(legend.len() > 2 && legend.is_sorted_by(|a, b| a.0 < b.0));
    for (place, &(speed, colour)) in legend.iter().enumerate() {
        let point = [0.2 + 0.3 * place as f32, 0.8];
        world.spawn(point, Matter::new(MaterialId::WATER).velocity([0.0, speed])).unwrap();
        let shown = colour_at(&Picture::draw(&world, &camera, View::Speed), &camera, point);
        assert!((0..3).all(|part| (f32::from(shown[part]) - 255.0 * colour[part]).abs() < 1.5));
    }
    assert!(View::Liquid.legend(&world).is_empty());
}

#[test]
fn the_graph_lights_each_point_of_a_repair_by_its_role() {
    use vorofluid::graph::{Role, Strategy};
    let mut world = busy_world(Backend::cpu());
    world.set_strategy(Strategy::RANDOM);
    world.step(0.01).unwrap();
    let camera = Camera::fit((Vec2::new(10.0, 5.0), Vec2::new(11.5, 6.0)), [600, 400]);
    let picture = Picture::draw(&world, &camera, View::Graph);
    let clear = Shape::rect([10.05, 5.05], [11.4, 5.9]);
    let mut seen = std::collections::HashSet::new();
    for (&position, role) in world.positions().iter().zip(world.graph_roles()) {
        let Some(role) = role.filter(|_| clear.contains(position)) else { continue };
        let lit = colour_at(&picture, &camera, position.into()).map(|part| part > 180);
        let expected = match role {
            Role::Classified => [true, false, false],
            Role::Padded => [false, true, false],
            _ => [false, true, true],
        };
        assert_eq!(lit, expected, "{role:?} at {position}");
        seen.insert(role);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn any_camera_gives_a_picture_of_its_size() {
    let world = busy_world(Backend::cpu());
    let fitted = Camera::fit(Camera::area_of(&world), [60, 40]);
    let middle = Vec2::new(30.0, 20.0);
    for camera in [
        fitted.resized([0, 0]),
        fitted.zoomed(1e6, middle),
        fitted.zoomed(1e-6, middle),
        fitted.zoomed(f32::NAN, middle),
        fitted.panned(Vec2::splat(1e30)),
    ] {
        for &view in View::ALL {
            let [width, height] = camera.size();
            assert_eq!(Picture::draw(&world, &camera, view).pixels().len() as u32, width * height);
        }
    }
}
