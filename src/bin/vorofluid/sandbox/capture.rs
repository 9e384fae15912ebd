//! Screenshots and GIF recordings, drawn as `run` draws them.

use crate::failure::Failure;
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::thread::JoinHandle;
use vorofluid::export::{Animation, write_png};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Error, Vec2, World};

/// A recording's longer side in pixels, and the least time between its frames.
const GIF_SIDE: f32 = 640.0;
const GIF_INTERVAL: f64 = 1.0 / 32.0;

/// The first of `vorofluid-001`, `vorofluid-002` and so on that is free in the current folder.
pub fn unused_name(extension: &str) -> PathBuf {
    let mut names = (1..u64::MAX).map(|n| PathBuf::from(format!("vorofluid-{n:03}.{extension}")));
    names.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

pub fn screenshot(world: &World, camera: &Camera, view: View) -> Result<PathBuf, Error> {
    let path = unused_name("png");
    write_png(&path, &Picture::draw(world, camera, view)).map(|()| path)
}

/// A GIF in the making. It follows the world's clock, so it plays at the chosen speed even if the
/// machine could not keep that up.
pub struct Recorder {
    path: PathBuf,
    size: [u32; 2],
    frames: SyncSender<(Picture, f64)>,
    encoder: JoinHandle<Result<(), Error>>,
    length: f64,
    /// The part of `length` that no frame covers yet.
    uncovered: f64,
}

impl Recorder {
    pub fn start(world: &World, camera: &Camera, view: View) -> Result<Self, Error> {
        let full = size_of_picture(camera);
        let size = (full * (GIF_SIDE / full.max_element()).min(1.0)).ceil().as_uvec2().into();
        let path = unused_name("gif");
        let mut animation = Animation::create(&path, size)?;
        let (frames, queue) = sync_channel::<(Picture, f64)>(8);
        let encoder = std::thread::spawn(move || {
            queue.iter().try_for_each(|(picture, seconds)| animation.add(&picture, seconds))?;
            animation.finish()
        });
        let mut recorder = Self { path, size, frames, encoder, length: 0.0, uncovered: 0.0 };
        recorder.add(world, camera, view, GIF_INTERVAL);
        Ok(recorder)
    }

    /// In seconds of playing time.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Goes on for `seconds`. False means that writing has failed, and `finish` will say why.
    pub fn add(&mut self, world: &World, camera: &Camera, view: View, seconds: f64) -> bool {
        self.length += seconds;
        self.uncovered += seconds;
        if self.uncovered < GIF_INTERVAL {
            return true;
        }
        let area = (camera.to_metres(Vec2::ZERO), camera.to_metres(size_of_picture(camera)));
        let picture = Picture::draw(world, &Camera::fit(area, self.size), view);
        match self.frames.try_send((picture, self.uncovered)) {
            Ok(()) => self.uncovered = 0.0,
            // While the encoder is behind, the next frame stands in for this one.
            Err(TrySendError::Full(_)) => {}
            Err(TrySendError::Disconnected(_)) => return false,
        }
        true
    }

    pub fn finish(self) -> Result<PathBuf, Failure> {
        drop(self.frames);
        self.encoder.join().map_err(|_| Failure::other("the GIF encoder failed"))??;
        Ok(self.path)
    }
}

fn size_of_picture(camera: &Camera) -> Vec2 {
    camera.size().map(|side| side as f32).into()
}
