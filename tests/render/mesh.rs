//! The surface's mesh against geometry.

use crate::pictures::tank;
use std::collections::HashMap;
use vorofluid::{
    Backend, BodyDef, Material, MaterialId, Matter, Scene, Shape, SurfaceMesh, Vec2, World,
    WorldDef,
};

const SPACING: f32 = 0.05;

pub fn mesh_of(world: &World) -> SurfaceMesh {
    let mut mesh = SurfaceMesh::new();
    world.surface_mesh(&mut mesh);
    mesh
}

fn corners(mesh: &SurfaceMesh, triangle: [u32; 3]) -> [Vec2; 3] {
    triangle.map(|vertex| mesh.positions()[vertex as usize])
}

fn material_of(world: &World, mesh: &SurfaceMesh, vertex: u32) -> MaterialId {
    world.particle_materials()[mesh.particles()[vertex as usize] as usize]
}

fn area([a, b, c]: [Vec2; 3]) -> f32 {
    0.5 * (b - a).perp_dot(c - a)
}

/// The area of a material's triangles, over that of its particles.
pub fn area_ratio(world: &World, material: MaterialId) -> f32 {
    let mesh = mesh_of(world);
    let own = mesh.triangles().iter().filter(|own| material_of(world, &mesh, own[0]) == material);
    let count = world.particle_materials().iter().filter(|&&own| own == material).count();
    own.map(|&own| area(corners(&mesh, own))).sum::<f32>()
        / (count as f32 * world.spacing().powi(2))
}

fn outline_points(mesh: &SurfaceMesh) -> impl Iterator<Item = Vec2> {
    mesh.outline().iter().map(|edge| mesh.positions()[edge[0] as usize])
}

/// With vertices at one place welded, every edge has a twin, or is on the outline or an obstacle.
#[track_caller]
pub fn assert_sound(world: &World, mesh: &SurfaceMesh) {
    let place = |vertex: u32| mesh.positions()[vertex as usize].to_array().map(f32::to_bits);
    let mut unmatched = HashMap::new();
    let mut count = |from: u32, to: u32| {
        let sign = place(from).cmp(&place(to)) as i32;
        *unmatched.entry([place(from).min(place(to)), place(from).max(place(to))]).or_insert(0) +=
            sign;
    };
    for &[a, b, c] in mesh.triangles() {
        // Rounding to metres may turn a sliver over.
        let area = area(corners(mesh, [a, b, c])) / world.spacing().powi(2);
        assert!(area > -1e-4, "a triangle of area {area} at {}", mesh.positions()[a as usize]);
        assert!(
            [b, c].iter().all(|&at| material_of(world, mesh, at) == material_of(world, mesh, a))
        );
        [(a, b), (b, c), (c, a)].into_iter().for_each(|(from, to)| count(from, to));
    }
    mesh.outline().iter().for_each(|&[from, to]| count(to, from));
    let shapes: Vec<Shape> = world.bodies().flat_map(|(_, body)| body.shapes()).collect();
    let gap = |point: Vec2| {
        let walls = world.walls().map(|(low, high)| (point - low).min(high - point).min_element());
        shapes.iter().map(|shape| shape.distance(point)).chain(walls).fold(f32::INFINITY, f32::min)
    };
    for (ends, _) in unmatched.into_iter().filter(|&(_, count)| count != 0) {
        let [a, b] = ends.map(|end| Vec2::from(end.map(f32::from_bits)));
        assert!(gap(a).min(gap(b)) < 0.02 * world.spacing(), "the mesh is open from {a} to {b}");
    }
}

#[test]
fn a_pool_fills_its_tank_into_the_corners_and_has_its_depths() {
    let (mut world, _) = tank();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.5]), MaterialId::WATER).unwrap();
    let mesh = mesh_of(&world);
    assert_sound(&world, &mesh);
    assert!((area_ratio(&world, MaterialId::WATER) - 1.0).abs() < 0.005);
    for corner in [Vec2::ZERO, Vec2::new(2.0, 0.0)] {
        assert!(mesh.positions().iter().any(|at| at.distance(corner) < 0.01 * SPACING));
    }
    outline_points(&mesh).for_each(|at| assert!((at.y - 0.5).abs() < 0.5 * SPACING, "{at}"));
    for (at, depth) in mesh.positions().iter().zip(mesh.depths()) {
        assert!((0.5 - at.y - depth).abs() < SPACING, "{depth} m deep at {at}");
    }
}

#[test]
fn a_lone_particle_is_a_disc_of_its_own_area_with_its_colour_and_velocity() {
    let (mut world, _) = tank();
    let (centre, colour) = (Vec2::new(1.0, 0.5), [0.1, 0.2, 0.3, 0.4]);
    let drop = world.spawn(centre, Matter::new(MaterialId::WATER).velocity([1.0, 2.0])).unwrap();
    world.set_colour(drop, colour).unwrap();
    let (mesh, radius) = (mesh_of(&world), SPACING / std::f32::consts::PI.sqrt());
    assert_sound(&world, &mesh);
    assert!(mesh.outline().len() >= 12);
    assert!(outline_points(&mesh).all(|at| (at.distance(centre) / radius - 1.0).abs() < 0.01));
    assert!(mesh.colours().iter().all(|&own| own == colour));
    assert!(mesh.velocities().iter().all(|own| own.distance(Vec2::new(1.0, 2.0)) < 1e-5));
}

/// A disc that is cut from the lattice has its outer particles up to a spacing from its rim.
#[test]
fn a_ball_of_jelly_is_round_in_air_and_in_water() {
    let (mut world, _) = tank();
    let (jelly, centre) =
        (world.add_material(Material::solid("jelly")).unwrap(), Vec2::new(1.0, 0.5));
    world.fill(&Shape::circle(centre, 0.3), jelly).unwrap();
    let assert_round = |points: Vec<Vec2>| {
        let middle = points.iter().sum::<Vec2>() / points.len() as f32;
        let radii = points.iter().map(|at| at.distance(middle) / SPACING);
        let (least, most) = (radii.clone().fold(f32::MAX, f32::min), radii.fold(0.0, f32::max));
        assert!(points.len() > 30 && most - least < 0.55, "its radius is {least} to {most}");
    };
    assert_round(outline_points(&mesh_of(&world)).collect());
    assert!((area_ratio(&world, jelly) - 1.0).abs() < 0.02);

    world.fill(&Shape::rect([0.0, 0.0], [2.0, 1.0]), MaterialId::WATER).unwrap();
    let mesh = mesh_of(&world);
    assert_sound(&world, &mesh);
    let points_of = |material| {
        let vertices = (0..).zip(mesh.positions());
        let own = vertices.filter(|&(vertex, _)| material_of(&world, &mesh, vertex) == material);
        own.map(|(_, &at)| at).collect::<Vec<_>>()
    };
    let water = points_of(MaterialId::WATER);
    assert_round(points_of(jelly).into_iter().filter(|at| water.contains(at)).collect());
    let ratio = area_ratio(&world, jelly);
    // Its edge is now half way to the water, which was filled round it with some room.
    assert!((ratio - 1.0).abs() < 0.1, "{ratio}");
}

#[test]
fn a_stretched_stream_stays_whole_and_keeps_its_area_but_still_drops_are_apart() {
    for (speed, is_whole) in [(3.0, true), (0.0, false)] {
        let (mut world, _) = tank();
        for step in 0..16 {
            let matter = Matter::new(MaterialId::WATER).velocity([speed, 0.0]);
            world.spawn([0.2 + 2.0 * SPACING * step as f32, 0.5], matter).unwrap();
        }
        let mesh = mesh_of(&world);
        assert_sound(&world, &mesh);
        // Euler's formula: each piece with no hole has V − E + F = 1.
        let edges = (3 * mesh.triangles().len() + mesh.outline().len()) / 2;
        let pieces = mesh.positions().len() + mesh.triangles().len() - edges;
        assert_eq!(pieces, if is_whole { 1 } else { 16 });
        let ratio = area_ratio(&world, MaterialId::WATER);
        assert!((ratio - 1.0).abs() < 0.1, "{ratio}");
    }
}

#[test]
fn no_triangle_crosses_a_thin_wall_with_water_on_one_side_or_both() {
    let (foot, top) = (Vec2::new(0.9, -0.1), Vec2::new(1.2, 1.1));
    let (mut world, _) = tank();
    world.add_body(BodyDef::fixed(Shape::polyline([foot, top]))).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.3]), MaterialId::WATER).unwrap();
    world.fill(&Shape::rect([0.0, 0.3], [0.5, 0.9]), MaterialId::WATER).unwrap();
    let side = |point: Vec2| (top - foot).normalize().perp_dot(point - foot) / SPACING;
    for _ in 0..20 {
        world.step(0.04).unwrap();
        let mesh = mesh_of(&world);
        assert_sound(&world, &mesh);
        for &triangle in mesh.triangles() {
            let sides = corners(&mesh, triangle).map(side);
            assert!(
                sides.iter().all(|&side| side > -0.01) || sides.iter().all(|&side| side < 0.01)
            );
        }
        assert!(mesh.positions().iter().filter(|&&at| side(at).abs() < 0.01).count() > 10);
    }
}

#[test]
fn honey_does_not_bridge_a_plate() {
    let (mut world, _) = tank();
    let (mut honey, plate) = (Material::liquid("honey"), Shape::rect([0.9, 0.1], [1.03, 0.9]));
    honey.viscosity = 0.1;
    let honey = world.add_material(honey).unwrap();
    world.add_body(BodyDef::fixed(plate)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.5]), honey).unwrap();
    world.step(0.1).unwrap();
    assert_sound(&world, &mesh_of(&world));
    let ratio = area_ratio(&world, honey);
    assert!((ratio - 1.0).abs() < 0.02, "{ratio}");
}

#[test]
fn a_splash_of_everything_stays_watertight_with_the_liquids_area() {
    let (mut world, mut mesh) = (crate::busy_world(Backend::cpu()), SurfaceMesh::new());
    for _ in 0..30 {
        world.step(0.05).unwrap();
        world.surface_mesh(&mut mesh);
        assert_sound(&world, &mesh);
        assert_eq!(mesh.positions(), mesh_of(&world).positions(), "the last frame has left a mark");
        let ratio = area_ratio(&world, MaterialId::WATER);
        assert!((0.96..1.08).contains(&ratio), "{ratio} at {} s", world.time());
    }
}

#[test]
fn heaped_and_scattered_particles_make_a_sound_mesh() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in [0, 1, 2, 3, 30, 100, 300, 900] {
        let mut world = World::new(WorldDef::new(SPACING), Backend::cpu()).unwrap();
        let oil = world.add_material(Material::liquid("oil")).unwrap();
        let sand = world.add_material(Material::granular("sand")).unwrap();
        for _ in 0..count {
            // On a grid, some share a place or a line.
            let point = Vec2::new(random.u8(..80).into(), random.u8(..80).into()) / 80.0;
            world.spawn(point, [MaterialId::WATER, oil, sand][random.usize(..3)]).unwrap();
        }
        let mesh = mesh_of(&world);
        assert_sound(&world, &mesh);
        assert_eq!(mesh.triangles().is_empty(), count == 0);
    }
}

#[test]
fn a_view_of_a_level_meshes_only_the_ponds_in_it() {
    let mut world = Scene::builtin("long-level").unwrap().build(Backend::cpu()).unwrap();
    world.step(0.01).unwrap();
    let (whole, mut part) = (mesh_of(&world), SurfaceMesh::new());
    let view = Shape::rect([3.5, 0.0], [5.0, 3.0]);
    world.surface_mesh_in(view.bounds(), &mut part).unwrap();
    let seen = |mesh: &SurfaceMesh| {
        let triangles = mesh.triangles().iter().map(|&triangle| corners(mesh, triangle));
        triangles.filter(|corners| view.contains(corners[0])).collect::<Vec<_>>()
    };
    assert!(!seen(&part).is_empty() && seen(&part) == seen(&whole));
    assert!(4 * part.triangles().len() < whole.triangles().len());
    let error = world.surface_mesh_in((Vec2::NAN, Vec2::ONE), &mut part).unwrap_err();
    assert!(error.to_string().starts_with("area must"));
}
