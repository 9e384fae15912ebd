//! The camera, which keeps the whole scene in view until the user pans or zooms.

use vorofluid::Vec2;
use vorofluid::render::Camera;

/// The limits of zooming, in pixels for each particle spacing.
const MIN_ZOOM: f32 = 0.5;
const MAX_ZOOM: f32 = 300.0;

pub struct Viewport {
    camera: Camera,
    scene_area: (Vec2, Vec2),
    /// Whether the camera still shows exactly `scene_area`, and so follows it through a resize.
    is_fitted: bool,
    /// The pointer's pixel, while the middle button is down.
    pub dragged_at: Option<Vec2>,
}

impl Viewport {
    pub fn new(scene_area: (Vec2, Vec2)) -> Self {
        Self {
            camera: Camera::fit(scene_area, [1, 1]),
            scene_area,
            is_fitted: true,
            dragged_at: None,
        }
    }

    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// Fits the camera to the area if that has changed, and returns whether it has.
    pub fn set_scene_area(&mut self, scene_area: (Vec2, Vec2)) -> bool {
        let is_new = std::mem::replace(&mut self.scene_area, scene_area) != scene_area;
        if is_new {
            self.fit();
        }
        is_new
    }

    pub fn fit(&mut self) {
        (self.camera, self.is_fitted) = (Camera::fit(self.scene_area, self.camera.size()), true);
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
        let (scale, fitted) =
            (self.camera.scale(), Camera::fit(self.scene_area, self.camera.size()));
        let least = (MIN_ZOOM / spacing).min(0.5 * fitted.scale());
        let wanted = (scale * factor).clamp(least, (MAX_ZOOM / spacing).max(fitted.scale()));
        (self.camera, self.is_fitted) = (self.camera.zoomed(wanted / scale, pixel), false);
    }
}
