//! The pointer on the canvas: panning, and starting and ending a tool's gesture.

use super::action::Button;
use super::views;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::{Gesture, Tool};
use vorofluid::{Error, Vec2};

pub fn press(
    sandbox: &mut Sandbox,
    button: Button,
    pixel: Vec2,
    pixels_per_point: f32,
    has_shift: bool,
) -> Result<(), Error> {
    let tool = match button {
        Button::Primary => sandbox.tool_settings.tool,
        Button::Secondary => Tool::Erase,
        Button::Middle => {
            sandbox.viewport.dragged_at = Some(pixel);
            return Ok(());
        }
    };
    let camera = *sandbox.viewport.camera();
    let point = camera.to_metres(pixel);
    match tool {
        // A second button does not interrupt the first one's gesture.
        _ if sandbox.gesture.is_some() => {}
        Tool::Goal if has_shift => views::show_paths(sandbox).place(point),
        Tool::Goal => views::show_paths(sandbox).set_goal(point),
        _ => {
            let (world, settings) = (sandbox.document.edit(), &sandbox.tool_settings);
            let radius = settings.radius(world, camera.scale() / pixels_per_point);
            sandbox.gesture = Gesture::begin(world, settings, tool, point, radius, has_shift)?;
        }
    }
    Ok(())
}

pub fn move_to(sandbox: &mut Sandbox, pixel: Vec2) {
    sandbox.viewport.drag(pixel);
    if let Some(gesture) = &mut sandbox.gesture {
        gesture.move_to(sandbox.viewport.camera().to_metres(pixel));
    }
}

pub fn release(sandbox: &mut Sandbox) -> Result<(), Error> {
    sandbox.viewport.dragged_at = None;
    let Some(gesture) = sandbox.gesture.take() else { return Ok(()) };
    gesture.finish(&mut sandbox.document.world, &sandbox.tool_settings)
}
