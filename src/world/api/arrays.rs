//! Lists of vectors as plain arrays, for games on another version of glam or on none.

use super::world::World;
use crate::Error;
use crate::world::ids::GroupId;
use crate::world::particles::Matter;
use glam::{DVec2, Vec2};

/// Reads a list of vectors as `[x, y]` arrays, with no copy. Only this crate implements it.
///
/// ```
/// # use vorofluid::*;
/// # let world = Scene::builtin("sloshing")?.build(Backend::cpu())?;
/// let positions: &[[f32; 2]] = world.positions().as_arrays();
/// let numbers: &[f32] = positions.as_flattened();
/// assert_eq!(numbers.len(), 2 * world.len());
/// # Ok::<(), Error>(())
/// ```
pub trait AsArrays: sealed::Sealed {
    /// `[f32; 2]` for a list of [`Vec2`], and `[f64; 2]` for one of [`DVec2`].
    type Array;

    /// The same memory, as arrays.
    fn as_arrays(&self) -> &[Self::Array];
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for [glam::Vec2] {}
    impl Sealed for [glam::DVec2] {}
}

impl AsArrays for [Vec2] {
    type Array = [f32; 2];

    fn as_arrays(&self) -> &[[f32; 2]] {
        bytemuck::cast_slice(self)
    }
}

impl AsArrays for [DVec2] {
    type Array = [f64; 2];

    fn as_arrays(&self) -> &[[f64; 2]] {
        bytemuck::cast_slice(self)
    }
}

impl World {
    /// As [`spawn_group`](Self::spawn_group), from any pairs of a position and a velocity, such as
    /// arrays.
    pub fn spawn_group_from(
        &mut self,
        particles: impl IntoIterator<Item = (impl Into<Vec2>, impl Into<Vec2>)>,
        matter: impl Into<Matter>,
    ) -> Result<GroupId, Error> {
        // One more than the cap is enough for the error, and ends an endless iterator.
        let particles = particles.into_iter().take(self.max_particles() + 1);
        let particles: Vec<_> = particles.map(|(at, speed)| (at.into(), speed.into())).collect();
        self.spawn_group(&particles, matter)
    }
}
