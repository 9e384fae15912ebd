//! A GIF that is being recorded. Its frames are drawn as `run` draws them.

use super::gif_encoder::{Gif, GifEncoder};
use crate::failure::Failure;
use crate::sandbox::platform::IN_BROWSER;
use std::path::PathBuf;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Error, Vec2, World};

/// A recording's longer side in pixels, and the least time between its frames.
const GIF_SIDE: f32 = 640.0;
const GIF_INTERVAL: f64 = 1.0 / 32.0;
/// In seconds. A browser holds the whole GIF in memory.
const MAX_LENGTH: f64 = if IN_BROWSER { 60.0 } else { f64::INFINITY };

/// A recording follows the world's clock, so it plays at the chosen speed even if the machine could
/// not keep that up.
pub struct GifRecorder {
    size: [u32; 2],
    encoder: GifEncoder,
    length: f64,
    /// The part of `length` that no frame covers yet.
    since_last_frame: f64,
}

impl GifRecorder {
    /// With no `path`, the GIF is kept in memory.
    pub fn start(
        path: Option<PathBuf>,
        world: &World,
        camera: &Camera,
        view: View,
    ) -> Result<Self, Error> {
        let full = size_of_picture(camera);
        let size = (full * (GIF_SIDE / full.max_element()).min(1.0)).ceil().as_uvec2().into();
        let encoder = GifEncoder::start(path, size)?;
        let mut recorder = Self { size, encoder, length: 0.0, since_last_frame: 0.0 };
        recorder.add(world, camera, view, GIF_INTERVAL);
        Ok(recorder)
    }

    /// In seconds of playing time.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Lengthens the recording by `seconds`, with a new frame if one is due. Returns false if it
    /// is full, or if writing has failed, and `finish` then gives the error.
    pub fn add(&mut self, world: &World, camera: &Camera, view: View, seconds: f64) -> bool {
        self.length += seconds;
        self.since_last_frame += seconds;
        if self.since_last_frame < GIF_INTERVAL {
            return true;
        }
        let area = (camera.to_metres(Vec2::ZERO), camera.to_metres(size_of_picture(camera)));
        let picture = Picture::draw(world, &Camera::fit(area, self.size), view);
        match self.encoder.offer(picture, self.since_last_frame) {
            Some(true) => self.since_last_frame = 0.0,
            // The encoder is behind, so this frame is dropped and the next one shows for longer.
            Some(false) => {}
            None => return false,
        }
        self.length < MAX_LENGTH
    }

    pub fn finish(self) -> Result<Gif, Failure> {
        self.encoder.finish()
    }
}

fn size_of_picture(camera: &Camera) -> Vec2 {
    camera.size().map(|side| side as f32).into()
}
