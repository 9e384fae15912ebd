//! A body's place and size, and its mass and speed in solver units.

use super::body::{Body, Drive};
use crate::world::bounds::Bounds;
use crate::world::domain::Units;
use glam::DVec2;

/// The least mass for each spacing of a free body's outline. A lighter body would need ever
/// shorter substeps, and the liquid that it drags along outweighs it anyway.
const LEAST_MASS_PER_LENGTH: f64 = 0.01;

impl Body {
    /// Whether `point`, in metres, is inside it.
    pub(crate) fn holds(&self, point: DVec2) -> bool {
        let own = || DVec2::from_angle(-self.angle).rotate(point - self.position);
        point.distance(self.position) <= self.outline.extent
            && self.outline.shapes().any(|shape| shape.holds(own()))
    }

    /// The lowest and highest corner, in metres.
    pub(super) fn bounds(&self) -> [DVec2; 2] {
        let rotation = DVec2::from_angle(self.angle);
        let corners = self.outline.pieces.iter().flat_map(|piece| {
            let [a, b] = [piece.a, piece.b].map(|end| rotation.rotate(end));
            [a.min(b) - piece.radius, a.max(b) + piece.radius]
        });
        let (low, high) = crate::geometry::bounds(corners);
        [low + self.position, high + self.position]
    }

    pub(crate) fn bounds_in(&self, units: &Units) -> Bounds {
        let [low, high] = self.bounds().map(|corner| units.point_in(corner).as_vec2());
        Bounds { low, high }
    }

    pub(crate) fn extent_in(&self, units: &Units) -> f32 {
        (self.outline.extent / units.spacing) as f32
    }

    pub(crate) fn perimeter_in(&self, units: &Units) -> f32 {
        (self.outline.perimeter / units.spacing) as f32
    }

    pub(crate) fn mass_in(&self, units: &Units) -> f32 {
        (self.outline.mass / units.mass())
            .max(LEAST_MASS_PER_LENGTH * self.outline.perimeter / units.spacing) as f32
    }

    pub(crate) fn inertia_in(&self, units: &Units) -> f32 {
        self.mass_in(units) * (self.outline.gyration / units.spacing.powi(2)) as f32
    }

    /// Zero if its rotation is locked.
    pub(super) fn inverse_inertia_in(&self, units: &Units) -> f32 {
        if self.dynamics.lock_rotation { 0.0 } else { self.inertia_in(units).recip() }
    }

    /// A bound on the speed of its surface from `now` on, in spacings a second.
    pub(crate) fn surface_speed(&self, units: &Units, now: f64) -> f32 {
        let speed = match &self.drive {
            Drive::Track { track, since, .. } => track.top_speed(now - since, self.outline.extent),
            _ => {
                f64::from(self.velocity.length()) + f64::from(self.spin.abs()) * self.outline.extent
            }
        };
        (speed / units.spacing) as f32
    }
}
