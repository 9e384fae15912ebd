//! Changing and deleting what is selected.

use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Change;
use vorofluid::Error;

pub fn change(sandbox: &mut Sandbox, setting: &'static str, change: Change) -> Result<(), Error> {
    let selection = &mut sandbox.tool_settings.selection;
    let is_selected = *selection == Some(change.item());
    let item = sandbox.document.adjust(setting, |world| change.apply(world))?;
    // An error about the last value no longer holds.
    sandbox.notices.dismiss_error();
    if is_selected {
        *selection = Some(item);
    }
    Ok(())
}

pub fn delete(sandbox: &mut Sandbox) -> Result<(), Error> {
    let Some(item) = sandbox.tool_settings.selection.take() else { return Ok(()) };
    sandbox.gesture = None;
    sandbox.document.try_edit(|world| item.remove(world))
}

/// A selected thing may be erased, break, or not exist at another moment.
pub fn drop_if_gone(sandbox: &mut Sandbox) {
    sandbox.tool_settings.selection.take_if(|item| !item.exists(&sandbox.document.world));
}
