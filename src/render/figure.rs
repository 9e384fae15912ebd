//! The one shape that everything but the surface's triangles is drawn with.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

/// A hollow reaches this share of the radius, less a rim of about a pixel.
pub(super) const HOLLOW: f32 = 0.88;

/// All that is within `radius` of a triangle, in pixels. With equal corners that is a line or a
/// disc.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Figure {
    pub corners: [Vec2; 3],
    pub radius: f32,
    pub colour: Vec3,
    pub opacity: f32,
    /// The share of its opacity that it loses from its first corner to its second.
    pub fade: f32,
    /// Likewise from its rim inwards, which makes a disc a bubble.
    pub hollow: f32,
}

/// The points whose distance along `normal` is from `least` to `most`.
pub(super) struct Band {
    normal: Vec2,
    least: f32,
    most: f32,
}

impl Figure {
    pub fn new(corners: [Vec2; 3], radius: f32, colour: Vec3) -> Self {
        Self { corners, radius, colour, opacity: 1.0, fade: 0.0, hollow: 0.0 }
    }

    pub fn line(from: Vec2, to: Vec2, radius: f32, colour: Vec3) -> Self {
        Self::new([from, to, to], radius, colour)
    }

    pub fn disc(centre: Vec2, radius: f32, colour: Vec3) -> Self {
        Self::new([centre; 3], radius, colour)
    }

    pub fn bounds(&self) -> (Vec2, Vec2) {
        let ([a, b, c], reach) = (self.corners, self.radius + 0.5);
        (a.min(b).min(c) - reach, a.max(b).max(c) + reach)
    }

    /// The narrowest strip parallel to its first side that contains it. For a long slanting line,
    /// that has far fewer pixels to test than the bounding box.
    pub fn band(&self) -> Band {
        let normal = (self.corners[1] - self.corners[0]).normalize_or(Vec2::X).perp();
        let distances = Vec3::from(self.corners.map(|corner| corner.dot(normal)));
        let reach = self.radius + 0.5;
        Band {
            normal,
            least: distances.min_element() - reach,
            most: distances.max_element() + reach,
        }
    }

    /// The share of the pixel centred on `pixel` that the figure covers.
    pub fn coverage(&self, pixel: Vec2) -> f32 {
        let [a, b, c] = self.corners.map(|corner| corner - pixel);
        let turns = Vec3::new(a.perp_dot(b - a), b.perp_dot(c - b), c.perp_dot(a - c));
        if turns.min_element() > 0.0 || turns.max_element() < 0.0 {
            return self.opacity;
        }
        let mut gap = gap_to_side(a, b);
        if b != c {
            gap = gap.min(gap_to_side(b, c)).min(gap_to_side(c, a));
        }
        let within = |radius: f32| (radius + 0.5 - gap).clamp(0.0, 1.0);
        let shape = within(self.radius) - self.hollow * within(HOLLOW * self.radius - 0.8);
        shape * self.opacity * (1.0 - self.fade * share_along(a, b))
    }
}

impl Band {
    /// The least and greatest x that it has at height `y`.
    pub fn crossing(&self, y: f32) -> (f32, f32) {
        if self.normal.x.abs() < 1e-3 {
            return (f32::NEG_INFINITY, f32::INFINITY);
        }
        let [a, b] = [self.least, self.most].map(|edge| (edge - self.normal.y * y) / self.normal.x);
        (a.min(b), a.max(b))
    }
}

/// Where the segment from `a` to `b` is nearest the origin, from 0 to 1.
fn share_along(a: Vec2, b: Vec2) -> f32 {
    (a.dot(a - b) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0)
}

/// From the origin to the segment between `a` and `b`.
fn gap_to_side(a: Vec2, b: Vec2) -> f32 {
    (a + (b - a) * share_along(a, b)).length()
}
