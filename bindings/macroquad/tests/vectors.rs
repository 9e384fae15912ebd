//! The API as a game on an older glam uses it. Nothing here names vorofluid's glam, or bytemuck.

use macroquad::math::{DVec2, Vec2, dvec2, vec2};
use vorofluid::navigation::Level;
use vorofluid::render::Camera;
use vorofluid::{AsArrays, Backend, BodyDef, Emitter, Error, Field, JointDef, MaterialId, Matter};
use vorofluid::{Shape, SurfaceMesh, Track, World, WorldDef};

fn pool() -> Result<World, Error> {
    let def = WorldDef::new(0.05).walls([0.0, 0.0], [2.0, 2.0]).gravity([0.0, -9.0]);
    let mut world = World::new(def, Backend::cpu())?;
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.4]), MaterialId::WATER)?;
    Ok(world)
}

fn id_of<T: 'static>(_: &T) -> std::any::TypeId {
    std::any::TypeId::of::<T>()
}

#[test]
fn the_two_glams_differ() -> Result<(), Error> {
    assert_ne!(id_of(&pool()?.gravity()), id_of(&Vec2::ZERO));
    Ok(())
}

#[test]
fn particles_take_and_give_arrays() -> Result<(), Error> {
    let (mut world, at) = (pool()?, vec2(1.0, 1.0));
    let drop = world.spawn([0.5, 1.0], Matter::new(MaterialId::WATER).velocity([1.0, 0.0]))?;
    world.set_position(drop, at.to_array())?;
    world.set_velocity(drop, Vec2::Y.to_array())?;
    world.apply_impulse(drop, [2.5, 0.0])?;
    world.apply_force(drop, [0.0, 0.0])?;
    let index = world.particle(drop)?.index;
    assert!(Vec2::from(world.positions().as_arrays()[index]).abs_diff_eq(at, 1e-5));
    assert!(Vec2::from(world.velocities().as_arrays()[index]).abs_diff_eq(Vec2::ONE, 1e-5));
    assert_eq!(world.nearest(at.to_array())?, Some(drop));
    assert!(world.is_free(at.to_array()));

    let row = [vec2(0.2, 1.5), vec2(0.3, 1.5)].map(|at| (at.to_array(), [0.0, 0.0]));
    let group = world.spawn_group_from(row, MaterialId::WATER)?;
    assert_eq!(world.group(group)?.len(), 2);
    let hit = world.ray_cast([1.5, 2.0], [1.5, 0.0])?.unwrap();
    assert!(Vec2::from(hit.point.to_array()).abs_diff_eq(vec2(1.5, 0.4), 0.05));
    assert!(world.cell(drop)?.as_arrays().iter().all(|&it| at.distance(it.into()) < 0.05));
    Ok(())
}

#[test]
fn bodies_joints_and_fields_take_arrays() -> Result<(), Error> {
    let mut world = pool()?;
    let corners = [vec2(0.0, 1.0), vec2(0.3, 1.0), vec2(0.0, 1.3)];
    let wedge = Shape::polygon(corners.map(<[f32; 2]>::from)).moved([0.5, 0.0]);
    let wedge = world.add_body(BodyDef::dynamic(wedge, 500.0).velocity([1.0, 0.0]))?;
    world.place_body(wedge, [1.0, 1.0], 0.0)?;
    world.set_body_velocity(wedge, [0.0, 2.0], 0.0)?;
    world.apply_body_impulse(wedge, [0.0, 0.0], [1.0, 1.0])?;
    assert_eq!(Vec2::from(world.body(wedge)?.position().to_array()), Vec2::ONE);
    assert_eq!(world.open_sides(wedge)?.as_flattened().as_arrays().len(), 6);

    let rope = world.add_joint(JointDef::rope(wedge, None, [1.0, 1.0], [1.0, 1.5]))?;
    world.set_joint_anchors(rope, [[1.0, 1.0], [1.5, 1.0]])?;
    assert_eq!(world.joint(rope)?.anchors.as_arrays(), [[1.0, 1.0], [1.5, 1.0]]);

    let lift = BodyDef::kinematic(Shape::capsule([0.2, 1.7], [0.5, 1.7], 0.1));
    let lift = world.add_body(lift.track(Track::new().to(1.0, [0.5, 0.0], 0.0)))?;
    world.move_body(lift, [0.4, 1.7], 0.0)?;
    world.add_emitter(Emitter::new([1.8, 1.8], 0.1, MaterialId::WATER.into()))?;
    world.add_field(Field::uniform([2.0, 0.0]))?;
    world.explode([1.0, 0.2], 0.3, 1.0)?;
    world.step(0.01)?;
    assert!((world.body(lift)?.position().x - 0.4).abs() < 1e-4);
    assert!(vec2(2.0, -9.0).abs_diff_eq(world.gravity_at([1.0, 1.0])?.to_array().into(), 1e-4));
    Ok(())
}

#[test]
fn the_mesh_and_the_camera_need_no_glam_of_ours() -> Result<(), Error> {
    let (world, mut mesh) = (pool()?, SurfaceMesh::new());
    world.surface_mesh_in(([0.0, 0.0], [2.0, 2.0]), &mut mesh)?;
    let points = mesh.positions().as_arrays();
    let area = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|vertex| Vec2::from(points[vertex as usize]));
        0.5 * (b - a).perp_dot(c - a)
    };
    assert!((mesh.triangles().iter().map(area).sum::<f32>() - 0.8).abs() < 0.05);

    let camera = Camera::fit(([0.0, 0.0].into(), [2.0, 2.0].into()), [200, 200]);
    assert_eq!(camera.to_pixels([0.5, 2.0].into()).to_array(), [50.0, 0.0]);
    Ok(())
}

#[test]
fn paths_take_and_give_arrays_of_f64() {
    let (from, to) = (vec2(1.0, 1.0), dvec2(9.0, 1.0));
    let level = Level::new([0.0, 0.0], [10.0, 10.0]).unwrap();
    let path = level.path(from.as_dvec2().to_array(), to.to_array()).unwrap().unwrap();
    let points: Vec<DVec2> = path.points().as_arrays().iter().map(|&it| it.into()).collect();
    assert_eq!(points, [from.as_dvec2(), to]);
}
