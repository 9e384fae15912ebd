//! The scene `dam-break-20k`, set up in each engine.

#[cfg(feature = "liquidfun")]
mod liquidfun;
mod ours;
#[cfg(feature = "salva")]
mod salva;

use std::error::Error;
use vorofluid::Vec2;

/// The box and the water in its lower left corner, in metres.
pub const TANK: Vec2 = Vec2::new(5.36, 6.0);
pub const WATER: Vec2 = Vec2::new(2.0, 1.0);
pub const SPACING: f32 = 0.01;
pub const GRAVITY: f32 = 9.81;
pub const DENSITY: f32 = 1000.0;
pub const FRAMES_PER_SECOND: u32 = 60;
/// For every engine that can use more than one.
pub const THREADS: usize = 2;

/// A dam break in progress.
pub trait Engine {
    fn name(&self) -> &'static str;
    fn settings(&self) -> String;
    fn step_frame(&mut self) -> Result<(), Box<dyn Error>>;
    fn positions(&self) -> Vec<Vec2>;
}

/// Ours, then each peer whose feature is on.
pub fn engines() -> Result<Vec<Box<dyn Engine>>, Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(THREADS).build_global()?;
    Ok(vec![
        Box::new(ours::Vorofluid::new()?),
        #[cfg(feature = "salva")]
        Box::new(salva::Salva::new(salva::Volume::Default)),
        #[cfg(feature = "salva")]
        Box::new(salva::Salva::new(salva::Volume::WholeCell)),
        #[cfg(feature = "liquidfun")]
        Box::new(liquidfun::LiquidFun::new()),
    ])
}

/// The centres of the square cells, one spacing wide, between two corners. Both peers are at rest
/// on such a lattice.
pub fn lattice(low: Vec2, high: Vec2) -> impl Iterator<Item = Vec2> {
    let size = ((high - low) / SPACING).round().as_uvec2();
    (0..size.x * size.y).map(move |cell| {
        low + SPACING * (Vec2::new((cell % size.x) as f32, (cell / size.x) as f32) + 0.5)
    })
}
