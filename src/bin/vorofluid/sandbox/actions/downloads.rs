//! Saving in a browser, which takes a file's content and chooses its folder.

use crate::sandbox::state::{Download, Sandbox};
use std::path::Path;

/// The scene's name, with another ending.
fn file_name(sandbox: &Sandbox, extension: &str) -> String {
    Path::new(sandbox.document.name()).with_extension(extension).display().to_string()
}

pub fn offer(sandbox: &mut Sandbox, extension: &str, bytes: Vec<u8>) {
    let name = file_name(sandbox, extension);
    sandbox.notices.info(format!("downloading {name}"));
    sandbox.downloads.push(Download { name, bytes });
}

pub fn save_world(sandbox: &mut Sandbox, is_scene: bool) {
    let extension = if is_scene { "toml" } else { "snapshot" };
    let bytes = sandbox.document.save_as_content(file_name(sandbox, extension), is_scene);
    offer(sandbox, extension, bytes);
    sandbox.dialog = None;
}
