//! Screenshots, GIF recordings and rescued worlds, saved in the current folder.

use crate::failure::Failure;
use crate::sandbox::state::{GifRecorder, Sandbox};
use std::path::PathBuf;
use vorofluid::Error;
use vorofluid::export::write_png;
use vorofluid::render::Picture;

/// The first of `vorofluid-001`, `vorofluid-002` and so on that is free in the current folder.
fn unused_file_name(extension: &str) -> PathBuf {
    let mut names = (1..u64::MAX).map(|n| PathBuf::from(format!("vorofluid-{n:03}.{extension}")));
    names.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

/// Saves the edits that would be lost, as the sandbox is about to end without having asked. Returns
/// a line for the user if there were any.
pub fn rescue(sandbox: &mut Sandbox) -> Option<String> {
    let (document, path) = (&mut sandbox.document, unused_file_name("snapshot"));
    if !document.is_edited() {
        return None;
    }
    // If this fails, the rewound world is still worth saving.
    _ = document.return_to_present();
    Some(match document.save(&path) {
        Ok(()) => format!("the world is saved in {}", path.display()),
        Err(error) => error.to_string(),
    })
}

pub fn screenshot(sandbox: &mut Sandbox) -> Result<(), Error> {
    let path = unused_file_name("png");
    let picture = Picture::draw(&sandbox.document.world, sandbox.viewport.camera(), sandbox.view);
    write_png(&path, &picture)?;
    sandbox.notices.info(format!("saved {}", path.display()));
    Ok(())
}

pub fn start_recording(sandbox: &mut Sandbox) -> Result<(), Error> {
    let (world, camera) = (&sandbox.document.world, sandbox.viewport.camera());
    let recorder = GifRecorder::start(unused_file_name("gif"), world, camera, sandbox.view)?;
    sandbox.recorder = Some(recorder);
    Ok(())
}

/// Adds `simulated` seconds to the recording, if there is one. Stops it if writing has failed.
pub fn record_frame(sandbox: &mut Sandbox, simulated: f64) -> Result<(), Failure> {
    let Some(recorder) = &mut sandbox.recorder else { return Ok(()) };
    let (world, camera) = (&sandbox.document.world, sandbox.viewport.camera());
    if recorder.add(world, camera, sandbox.view, simulated / sandbox.playback.speed) {
        return Ok(());
    }
    stop_recording(sandbox)
}

pub fn stop_recording(sandbox: &mut Sandbox) -> Result<(), Failure> {
    if let Some(recorder) = sandbox.recorder.take() {
        sandbox.notices.info(format!("saved {}", recorder.finish()?.display()));
    }
    Ok(())
}
