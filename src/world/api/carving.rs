//! Digging into obstacles.

use super::world::World;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::bounds::Bounds;
use crate::world::ids::BodyId;
use glam::Vec2;

impl World {
    /// Takes `shape` out of every [carvable](crate::BodyDef::carvable) obstacle, and returns the
    /// area that they lose, in m². Its cost follows the cut, not the size of the level.
    ///
    /// An obstacle that is cut becomes several, with the same name and settings. The largest keeps
    /// its id, and all stay fixed.
    ///
    /// ```
    /// # use vorofluid::*;
    /// let mut world = World::new(WorldDef::new(0.02), Backend::cpu())?;
    /// world.add_body(BodyDef::fixed(Shape::rect([0.0, -5.0], [50.0, 0.0])).carvable(true))?;
    /// let dug = world.carve(&Shape::rect([1.0, -0.5], [2.0, 1.0]))?;
    /// assert!((dug - 0.5).abs() < 1e-3);
    /// assert!(world.bodies_in(&Shape::circle([1.5, -0.25], 0.2))?.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn carve(&mut self, shape: &Shape) -> Result<f32, Error> {
        self.domain.units().check_area(shape)?;
        let area = self.bodies.carve(shape)?;
        if area > 0.0 {
            let (low, high) = self.domain.units().shape_in(shape).bounds();
            self.editor().wake_within(Bounds { low, high });
        }
        Ok(area as f32)
    }

    /// The sides to draw round a body, where it is now: those of its shapes'
    /// [outlines](Shape::outline), less the seams between carved pieces.
    pub fn open_sides(&self, id: BodyId) -> Result<Vec<[Vec2; 2]>, Error> {
        let (body, mut sides) = (self.body(id)?, Vec::new());
        for shape in body.shapes() {
            let corners = shape.outline();
            let closing = corners.first().filter(|_| shape.is_filled());
            let all = corners.iter().zip(corners.iter().skip(1).chain(closing));
            sides.extend(all.map(|(&a, &b)| [a, b]).filter(|[a, b]| {
                !(body.is_carvable() && self.bodies.is_seam(a.as_dvec2(), b.as_dvec2()))
            }));
        }
        Ok(sides)
    }
}
