//! Drawing on the CPU.

use super::camera::Camera;
use super::canvas::Canvas;
use super::figure::Figure;
use super::look::{AIR, Look, SURROUND, ramp};
use super::view::View;
use super::{figures, liquid};
use crate::World;
use glam::Vec3;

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
        let mut canvas = Canvas { width, height, pixels: vec![SURROUND; width * height] };
        canvas.span(look.walls_low, look.walls_high).for_each(|(at, _)| canvas.pixels[at] = AIR);
        match view {
            View::Liquid => liquid::draw(&mut canvas, world, camera, &look),
            View::Speed | View::Pressure => {
                for (index, &position) in world.positions().iter().enumerate() {
                    let value = if view == View::Speed {
                        world.velocities()[index].length()
                    } else {
                        world.pressures()[index]
                    };
                    canvas.paint(&Figure::disc(
                        camera.to_pixels(position),
                        look.dot_radius,
                        ramp(value * look.gain),
                    ));
                }
            }
            View::Cells | View::Graph | View::Vorticity | View::Islands => {}
        }
        let mut figures = Vec::new();
        figures::collect(world, camera, view, &mut figures);
        figures.iter().for_each(|figure| canvas.paint(figure));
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
