//! Switching between the library's views and the sandbox's own `paths` view.

use crate::sandbox::state::{PathAgent, Sandbox};
use vorofluid::render::View;

pub fn show_view(sandbox: &mut Sandbox, view: View) {
    (sandbox.view, sandbox.path_agent) = (view, None);
}

/// Shows the `paths` view if it is not showing already, and returns its agent.
pub fn show_paths(sandbox: &mut Sandbox) -> &mut PathAgent {
    sandbox.view = View::Liquid;
    let document = &sandbox.document;
    sandbox.path_agent.get_or_insert_with(|| PathAgent::new(&document.world, document.area()))
}
