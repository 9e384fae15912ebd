//! Replacing the world: by undo, by redo, by rewinding, or when a load finishes.

use super::views;
use crate::failure::Failure;
use crate::sandbox::state::{Dialog, Direction, Sandbox};

pub fn undo_or_redo(sandbox: &mut Sandbox, direction: Direction) -> Result<(), Failure> {
    let name = sandbox.document.name().to_owned();
    if sandbox.document.undo_or_redo(direction)? {
        // In another scene the same id is another thing.
        sandbox.tool_settings.selection.take_if(|_| name != sandbox.document.name());
        after_world_replaced(sandbox);
    }
    Ok(())
}

/// Pauses, and goes to a moment of the timeline.
pub fn rewind(sandbox: &mut Sandbox, moment: usize) -> Result<(), Failure> {
    sandbox.playback.pause();
    if sandbox.document.rewind(moment)? {
        after_world_replaced(sandbox);
    }
    Ok(())
}

/// Takes in the gallery's pictures and a world that has finished loading, or starts to reload a
/// scene whose file has changed. Returns whether there is anything new to show.
pub fn poll_jobs(sandbox: &mut Sandbox) -> bool {
    let has_picture = matches!(sandbox.dialog, Some(Dialog::Gallery)) && sandbox.gallery.poll();
    let Some(outcome) = sandbox.document.poll() else { return has_picture };
    if let Some(message) = sandbox.notices.report(outcome) {
        sandbox.tool_settings.selection = None;
        after_world_replaced(sandbox);
        sandbox.notices.info(message);
    }
    true
}

/// Resets the state that referred to the old world, and moves the new one to the chosen back end.
fn after_world_replaced(sandbox: &mut Sandbox) {
    sandbox.gesture = None;
    sandbox.playback.reset_substep_cost();
    // The agent's size and goal come from the scene's area, so a new area needs a new agent.
    if sandbox.viewport.set_scene_area(sandbox.document.area())
        && sandbox.path_agent.take().is_some()
    {
        views::show_paths(sandbox);
    }
    sandbox.notices.report(sandbox.document.apply_backend());
}
