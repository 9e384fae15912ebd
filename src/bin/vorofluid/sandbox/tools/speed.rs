//! How fast the tools move things.

use vorofluid::World;

/// Grabbed and pushed things catch up with the pointer in about this many steps.
pub const CATCH_UP_STEPS: f32 = 4.0;

/// The gravity that the tools size things for, whatever the scene's own, in m/s².
pub const EARTH_GRAVITY: f32 = 9.81;

/// The speed that the tools scale their velocities by, in m/s: that of a fall through 50 spacings
/// on Earth. Faster motion stiffens the liquid, which slows the whole simulation.
pub fn reference_speed(world: &World) -> f32 {
    (100.0 * EARTH_GRAVITY * world.spacing()).sqrt()
}
