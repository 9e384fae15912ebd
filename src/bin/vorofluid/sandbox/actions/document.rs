//! Replacing the world: by undo, by redo, or when a load finishes.

use super::views;
use crate::failure::Failure;
use crate::sandbox::state::{Direction, Sandbox};

pub fn undo_or_redo(sandbox: &mut Sandbox, direction: Direction) -> Result<(), Failure> {
    if sandbox.document.undo_or_redo(direction)? {
        after_world_replaced(sandbox);
    }
    Ok(())
}

/// Takes in a world that has finished loading, or starts to reload a scene whose file has changed.
/// Returns whether there is anything new to show.
pub fn poll_files(sandbox: &mut Sandbox) -> bool {
    let Some(outcome) = sandbox.document.poll() else { return false };
    if let Some(message) = sandbox.notices.report(outcome) {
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
