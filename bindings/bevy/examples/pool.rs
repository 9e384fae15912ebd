//! A jet turns a paddle over a pool with crates afloat. Click to make a splash.

use bevy::prelude::*;
use bevy_vorofluid::vorofluid::{Backend, World, WorldDef};
use bevy_vorofluid::{Body, Drain, Emitter, Fill, Joint, Physics, VorofluidPlugin};

fn main() -> Result {
    let tank = WorldDef::new(0.1).walls([-6.4, -3.6], [6.4, 3.6]); // metres
    let mut world = World::new(tank, Backend::auto())?;
    world.set_foam_amount(1.0)?;
    App::new()
        .add_plugins((DefaultPlugins, VorofluidPlugin::default()))
        .insert_resource(Physics::new(world, 100.0)?) // pixels to a metre
        .add_systems(Startup, set_up)
        .add_systems(Update, splash)
        .run();
    Ok(())
}

fn set_up(mut commands: Commands) {
    let at = |x, y| Transform::from_xyz(x, y, 0.0);
    let wood = |shape: Rectangle| {
        (Body::dynamic(shape, 450.0), Sprite::from_color(Color::srgb(0.8, 0.5, 0.2), shape.size()))
    };
    commands.spawn(Camera2d);
    commands.spawn((Fill::new(Rectangle::new(1280.0, 200.0)), at(0.0, -260.0)));
    commands.spawn((Emitter::new(40.0, Vec2::new(250.0, 0.0)), at(-560.0, 280.0)));
    commands.spawn((Drain::new(Rectangle::new(60.0, 200.0)), at(610.0, -40.0)));
    for x in [0.0, 180.0, 360.0] {
        commands.spawn((wood(Rectangle::new(120.0, 60.0)), at(x, 100.0)));
    }
    let paddle = commands.spawn((wood(Rectangle::new(240.0, 24.0)), at(-320.0, 40.0))).id();
    commands.spawn(Joint::hinge(paddle, None, Vec2::ZERO));
}

fn splash(
    mut physics: ResMut<Physics>,
    buttons: Res<ButtonInput<MouseButton>>,
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
) -> Result {
    if buttons.just_pressed(MouseButton::Left)
        && let Some(cursor) = window.cursor_position()
    {
        let centre = physics.to_metres(camera.0.viewport_to_world_2d(camera.1, cursor)?);
        physics.explode(centre, 2.0, 20.0)?;
    }
    Ok(())
}
