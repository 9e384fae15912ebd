//! The camera, which keeps the whole scene in view until the user pans or zooms.

use vorofluid::Vec2;
use vorofluid::render::Camera;

/// How far zooming goes, in pixels to a spacing.
const FARTHEST: f32 = 0.5;
const NEAREST: f32 = 300.0;

pub struct Viewport {
    camera: Camera,
    home: (Vec2, Vec2),
    is_fitted: bool,
    /// The pointer's pixel, while the middle button is down.
    pub dragged_at: Option<Vec2>,
}

impl Viewport {
    pub fn new(home: (Vec2, Vec2)) -> Self {
        Self { camera: Camera::fit(home, [1, 1]), home, is_fitted: true, dragged_at: None }
    }

    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// Fits the area if it is a new one, and says whether it was.
    pub fn set_home(&mut self, home: (Vec2, Vec2)) -> bool {
        let is_new = std::mem::replace(&mut self.home, home) != home;
        if is_new {
            self.fit();
        }
        is_new
    }

    pub fn fit(&mut self) {
        (self.camera, self.is_fitted) = (Camera::fit(self.home, self.camera.size()), true);
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        self.camera = self.camera.resized(size);
        if self.is_fitted {
            self.fit();
        }
    }

    pub fn pan(&mut self, pixels: Vec2) {
        (self.camera, self.is_fitted) = (self.camera.panned(pixels), false);
    }

    pub fn drag(&mut self, pixel: Vec2) {
        if let Some(last) = self.dragged_at {
            self.pan(pixel - last);
            self.dragged_at = Some(pixel);
        }
    }

    pub fn zoom(&mut self, factor: f32, pixel: Vec2, spacing: f32) {
        let (scale, fitted) = (self.camera.scale(), Camera::fit(self.home, self.camera.size()));
        let least = (FARTHEST / spacing).min(0.5 * fitted.scale());
        let wanted = (scale * factor).clamp(least, (NEAREST / spacing).max(fitted.scale()));
        (self.camera, self.is_fitted) = (self.camera.zoomed(wanted / scale, pixel), false);
    }
}
