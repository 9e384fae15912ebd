//! The vorticity view against flows whose curl is known.

use crate::pictures::{colour_at, tank};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{MaterialId, Matter, Shape, Vec2, World};

/// Checks that every dot has the colour that the legend gives to `vorticity`.
#[track_caller]
fn assert_shows(world: &World, camera: &Camera, vorticity: f32) {
    let legend = View::Vorticity.legend(world);
    let pair = legend.windows(2).find(|pair| (pair[0].0..pair[1].0).contains(&vorticity));
    let Some(&[(low, from), (high, to)]) = pair else { panic!("{vorticity} is off the legend") };
    let share = (vorticity - low) / (high - low);
    let expected = [0, 1, 2].map(|part| 255.0 * (from[part] + share * (to[part] - from[part])));
    let picture = Picture::draw(world, camera, View::Vorticity);
    assert!(!world.is_empty());
    for &position in world.positions() {
        let shown = colour_at(&picture, camera, position.into());
        let is_alike = (0..3).all(|part| (f32::from(shown[part]) - expected[part]).abs() < 1.0);
        assert!(is_alike, "{shown:?} at {position}, and not {expected:?}");
    }
}

fn disc(matter: Matter) -> (World, Camera) {
    let (mut world, camera) = tank();
    world.fill(&Shape::circle([1.0, 0.5], 0.4), matter).unwrap();
    (world, camera)
}

#[test]
fn a_rigid_rotation_has_twice_its_spin_right_up_to_its_surface() {
    for spin in [-4.0, 1.0, 3.0] {
        let (world, camera) = disc(Matter::new(MaterialId::WATER).spin(spin));
        assert_shows(&world, &camera, 2.0 * spin);
    }
}

#[test]
fn a_shear_has_its_rate_and_a_uniform_flow_or_a_pure_strain_has_none() {
    let assert_flow_shows = |flow: fn(Vec2) -> [f32; 2], vorticity| {
        let (mut world, camera) = disc(Matter::new(MaterialId::WATER));
        for (id, position) in world.ids().to_vec().into_iter().zip(world.positions().to_vec()) {
            world.set_velocity(id, flow(position - Vec2::new(1.0, 0.5))).unwrap();
        }
        assert_shows(&world, &camera, vorticity);
    };
    assert_flow_shows(|at| [5.0 * at.y, 0.0], -5.0);
    assert_flow_shows(|_| [2.0, -1.0], 0.0);
    assert_flow_shows(|at| [3.0 * at.x + 2.0 * at.y, 2.0 * at.x - 3.0 * at.y], 0.0);
}

#[test]
fn a_lone_particle_and_a_thread_have_none() {
    let (mut world, camera) = tank();
    for (x, speed) in [(0.3, 1.0), (1.0, -1.0), (1.05, 0.0), (1.1, 1.0)] {
        world.spawn([x, 0.5 * x], Matter::new(MaterialId::WATER).velocity([0.0, speed])).unwrap();
    }
    assert_shows(&world, &camera, 0.0);
}

#[test]
fn the_legend_is_even_about_zero() {
    let legend = View::Vorticity.legend(&disc(Matter::new(MaterialId::WATER)).0);
    assert!(legend.len() > 2 && legend.is_sorted_by(|a, b| a.0 < b.0));
    assert!(legend.iter().zip(legend.iter().rev()).all(|(a, b)| a.0 == -b.0));
}
