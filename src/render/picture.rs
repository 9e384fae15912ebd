//! Drawing on the CPU.

use super::camera::Camera;
use super::canvas::Canvas;
use super::drawing::Drawing;
use super::figure::Figure;
use super::look::{AIR, Look, SURROUND, ramp};
use super::view::View;
use crate::World;
use glam::{UVec2, Vec3};

/// An image of a world, drawn with no GPU.
///
/// ```
/// use vorofluid::render::{Camera, Picture, View};
/// # let world = vorofluid::Scene::builtin("dam-break")?.build(vorofluid::Backend::cpu())?;
///
/// let camera = Camera::fit(Camera::area_of(&world), [640, 360]);
/// let picture = Picture::draw(&world, &camera, View::Liquid);
/// assert_eq!(picture.pixels().len(), 640 * 360);
/// # Ok::<(), vorofluid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 2],
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Draws `world` as `camera` sees it.
    pub fn draw(world: &World, camera: &Camera, view: View) -> Self {
        let ([width, height], look) =
            (camera.size().map(|side| side as usize), Look::new(world, camera, view));
        let (pixels, clip) = (vec![SURROUND; width * height], look.room(camera.size()));
        let (mut canvas, mut drawing) = (Canvas { width, pixels, clip }, Drawing::default());
        drawing.collect(world, camera, view, &look);
        let (within_walls, anywhere) = drawing.figures.split_at(drawing.within_walls);
        canvas.clear(AIR);
        for corners in drawing.triangles() {
            canvas.fill(corners.map(|vertex| drawing.vertices()[vertex as usize]));
        }
        within_walls.iter().for_each(|figure| canvas.paint(figure));
        canvas.clip = (UVec2::ZERO, camera.size().into());
        if matches!(view, View::Speed | View::Pressure) {
            for (index, &position) in world.positions().iter().enumerate() {
                let value = match view {
                    View::Speed => world.velocities()[index].length(),
                    _ => world.pressures()[index],
                };
                let colour = ramp(value * look.gain);
                canvas.paint(&Figure::disc(camera.to_pixels(position), look.dot_radius, colour));
            }
        }
        anywhere.iter().for_each(|figure| canvas.paint(figure));
        let bytes = |colour: &Vec3| (*colour * 255.0 + 0.5).to_array().map(|channel| channel as u8);
        Self { size: camera.size(), pixels: canvas.pixels.iter().map(bytes).collect() }
    }

    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green and blue in sRGB, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }
}
