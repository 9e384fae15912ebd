//! The floating-point pixels that a CPU picture is drawn on.

use super::figure::Figure;
use super::shading::Vertex;
use glam::{UVec2, Vec2, Vec3};

/// A pixel this far outside a triangle, as a share of its height, is still in it. Rounding then
/// leaves no cracks between two.
const OVERLAP: f32 = 1e-4;

pub(super) struct Canvas {
    pub width: usize,
    pub pixels: Vec<Vec3>,
    /// The first pixel that may be drawn on, and the one past the last.
    pub clip: (UVec2, UVec2),
}

impl Canvas {
    /// The first pixel whose centre is in the box `low`..`high`, and the one past the last.
    fn clipped(&self, low: Vec2, high: Vec2) -> (UVec2, UVec2) {
        ((low + 0.5).as_uvec2().max(self.clip.0), (high + 0.5).as_uvec2().min(self.clip.1))
    }

    /// The pixels of row `y` from `left` up to `right`, and their centres.
    fn row(&mut self, y: u32, left: u32, right: u32) -> impl Iterator<Item = (&mut Vec3, Vec2)> {
        let pixels = self.pixels[y as usize * self.width..].iter_mut().skip(left as usize);
        pixels.zip((left..right).map(move |x| UVec2::new(x, y).as_vec2() + 0.5))
    }

    pub fn clear(&mut self, colour: Vec3) {
        let (low, high) = self.clip;
        (low.y..high.y).for_each(|y| self.row(y, low.x, high.x).for_each(|(own, _)| *own = colour));
    }

    /// Fills a triangle, with hard edges, and blends its corners' colours across it.
    pub fn fill(&mut self, [a, b, c]: [Vertex; 3]) {
        let (first, second) = (b.pixel - a.pixel, c.pixel - a.pixel);
        let scale = first.perp_dot(second).recip();
        let (low, high) =
            self.clipped(a.pixel.min(b.pixel).min(c.pixel), a.pixel.max(b.pixel).max(c.pixel));
        for y in low.y..high.y {
            for (own, pixel) in self.row(y, low.x, high.x) {
                let offset = pixel - a.pixel;
                let (u, v) = (offset.perp_dot(second) * scale, first.perp_dot(offset) * scale);
                if u >= -OVERLAP && v >= -OVERLAP && u + v <= 1.0 + OVERLAP {
                    *own = a.colour + u * (b.colour - a.colour) + v * (c.colour - a.colour);
                }
            }
        }
    }

    pub fn paint(&mut self, figure: &Figure) {
        let (bounds, band) = (figure.bounds(), figure.band());
        let (low, high) = self.clipped(bounds.0, bounds.1);
        for y in low.y..high.y {
            let (left, right) = band.crossing(y as f32 + 0.5);
            let (left, right) = (low.x.max((left + 0.5) as u32), high.x.min((right + 0.5) as u32));
            for (own, pixel) in self.row(y, left, right) {
                *own = own.lerp(figure.colour, figure.coverage(pixel));
            }
        }
    }
}
