//! Matter as triangles.

use super::world::World;
use crate::Error;
use crate::world::bounds::Bounds;
use crate::world::surface::SurfaceMesh;
use glam::Vec2;

/// How far an edge may stray from the curve that it stands for, in spacings.
const TOLERANCE: f32 = 0.02;

impl World {
    /// Replaces what `mesh` holds by the liquids, solids and grains as they are now.
    ///
    /// Its outline is smooth, holds the particles' area, and runs along the walls and bodies that
    /// they touch. A lone particle is a round drop.
    pub fn surface_mesh(&self, mesh: &mut SurfaceMesh) {
        self.mesh_within((Vec2::MIN, Vec2::MAX), TOLERANCE, mesh);
    }

    /// As [`surface_mesh`](Self::surface_mesh), but for a large level: it may leave out the
    /// [islands](Self::islands) that are wholly outside the box between two corners, in metres.
    pub fn surface_mesh_in(
        &self,
        area: (impl Into<Vec2>, impl Into<Vec2>),
        mesh: &mut SurfaceMesh,
    ) -> Result<(), Error> {
        let area: (Vec2, Vec2) = (area.0.into(), area.1.into());
        if area.0.is_nan() || area.1.is_nan() {
            return Err(Error::invalid("area", "must have corners that are numbers, not NaN"));
        }
        self.mesh_within(area, TOLERANCE, mesh);
        Ok(())
    }

    /// `tolerance` is in spacings.
    pub(crate) fn mesh_within(&self, (a, b): (Vec2, Vec2), tolerance: f32, mesh: &mut SurfaceMesh) {
        let [a, b] = [a, b].map(|corner| self.domain.units().point_in(corner.as_dvec2()).as_vec2());
        mesh.fill(
            &self.query(),
            self.particles.materials().list(),
            Bounds::around(a, b),
            tolerance,
        );
    }
}
