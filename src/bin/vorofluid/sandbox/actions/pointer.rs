//! The pointer on the canvas: panning, and starting and ending a tool's gesture.

use super::action::Button;
use super::views;
use crate::sandbox::state::{Sandbox, Tab};
use crate::sandbox::tools::{Gesture, Tool, ToolError};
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
            let Sandbox { document, tool_settings: settings, .. } = sandbox;
            let world = &document.world;
            let stroke = settings.stroke(world, tool, point, camera.scale() / pixels_per_point);
            sandbox.gesture = Gesture::begin(world, settings, tool, stroke, has_shift)?;
            let Some(gesture) = &sandbox.gesture else { return Ok(()) };
            gesture.select(&mut settings.selection);
            document.end_adjustment();
            if gesture.edits_while_held() {
                document.edit();
            }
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
    let Sandbox { document, tool_settings: settings, .. } = sandbox;
    let outcome = match gesture.edits_on_release(&document.world) {
        true => document.try_edit(|world| gesture.finish(world, settings)),
        false => gesture.finish(&mut document.world, settings),
    };
    match outcome {
        Ok(selection) => settings.selection = selection,
        Err(ToolError::Misuse(advice)) => sandbox.notices.info(advice.to_owned()),
        Err(ToolError::World(error)) => return Err(error),
    }
    if settings.selection.is_some() {
        sandbox.tab = Tab::Tools;
    }
    Ok(())
}
