//! A GIF that is being recorded. Its frames are drawn as `run` draws them, and encoded on a thread.

use crate::failure::Failure;
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::thread::JoinHandle;
use vorofluid::export::Animation;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Error, Vec2, World};

/// A recording's longer side in pixels, and the least time between its frames.
const GIF_SIDE: f32 = 640.0;
const GIF_INTERVAL: f64 = 1.0 / 32.0;

/// A recording follows the world's clock, so it plays at the chosen speed even if the machine could
/// not keep that up.
pub struct GifRecorder {
    path: PathBuf,
    size: [u32; 2],
    frames: SyncSender<(Picture, f64)>,
    encoder: JoinHandle<Result<(), Error>>,
    length: f64,
    /// The part of `length` that no frame covers yet.
    since_last_frame: f64,
}

impl GifRecorder {
    pub fn start(path: PathBuf, world: &World, camera: &Camera, view: View) -> Result<Self, Error> {
        let full = size_of_picture(camera);
        let size = (full * (GIF_SIDE / full.max_element()).min(1.0)).ceil().as_uvec2().into();
        let mut animation = Animation::create(&path, size)?;
        let (frames, queue) = sync_channel::<(Picture, f64)>(8);
        let encoder = std::thread::spawn(move || {
            queue.iter().try_for_each(|(picture, seconds)| animation.add(&picture, seconds))?;
            animation.finish()
        });
        let mut recorder = Self { path, size, frames, encoder, length: 0.0, since_last_frame: 0.0 };
        recorder.add(world, camera, view, GIF_INTERVAL);
        Ok(recorder)
    }

    /// In seconds of playing time.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Lengthens the recording by `seconds`, with a new frame if one is due. Returns false if
    /// writing has failed, and `finish` then gives the error.
    pub fn add(&mut self, world: &World, camera: &Camera, view: View, seconds: f64) -> bool {
        self.length += seconds;
        self.since_last_frame += seconds;
        if self.since_last_frame < GIF_INTERVAL {
            return true;
        }
        let area = (camera.to_metres(Vec2::ZERO), camera.to_metres(size_of_picture(camera)));
        let picture = Picture::draw(world, &Camera::fit(area, self.size), view);
        match self.frames.try_send((picture, self.since_last_frame)) {
            Ok(()) => self.since_last_frame = 0.0,
            // The encoder is behind, so this frame is dropped and the next one shows for longer.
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
