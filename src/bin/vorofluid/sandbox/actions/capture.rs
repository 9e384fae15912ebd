//! Screenshots, GIF recordings and rescued worlds, saved in the current folder or downloaded.

use super::downloads;
use crate::failure::Failure;
use crate::sandbox::platform::IN_BROWSER;
use crate::sandbox::state::{Gif, GifRecorder, Sandbox};
use std::path::PathBuf;
use vorofluid::Error;
use vorofluid::export::{encode_png, write_png};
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

pub fn screenshot(sandbox: &mut Sandbox) -> Result<(), Failure> {
    let picture = Picture::draw(&sandbox.document.world, sandbox.viewport.camera(), sandbox.view);
    if IN_BROWSER {
        let mut bytes = Vec::new();
        encode_png(&mut bytes, &picture).map_err(Failure::other)?;
        downloads::offer(sandbox, "png", bytes);
        return Ok(());
    }
    let path = unused_file_name("png");
    write_png(&path, &picture)?;
    sandbox.notices.info(format!("saved {}", path.display()));
    Ok(())
}

pub fn start_recording(sandbox: &mut Sandbox) -> Result<(), Error> {
    let (world, camera) = (&sandbox.document.world, sandbox.viewport.camera());
    let path = (!IN_BROWSER).then(|| unused_file_name("gif"));
    let recorder = GifRecorder::start(path, world, camera, sandbox.view)?;
    sandbox.recorder = Some(recorder);
    Ok(())
}

/// Adds `simulated` seconds to the recording, if there is one. Stops it if it cannot go on.
pub fn record_frame(sandbox: &mut Sandbox, simulated: f64) -> Result<(), Failure> {
    let Some(recorder) = &mut sandbox.recorder else { return Ok(()) };
    let (world, camera) = (&sandbox.document.world, sandbox.viewport.camera());
    if recorder.add(world, camera, sandbox.view, simulated / sandbox.playback.speed) {
        return Ok(());
    }
    stop_recording(sandbox)
}

pub fn stop_recording(sandbox: &mut Sandbox) -> Result<(), Failure> {
    match sandbox.recorder.take().map(GifRecorder::finish).transpose()? {
        Some(Gif::File(path)) => sandbox.notices.info(format!("saved {}", path.display())),
        Some(Gif::Content(bytes)) => downloads::offer(sandbox, "gif", bytes),
        None => {}
    }
    Ok(())
}
