//! A game's scenes, set up in each engine.

pub mod depth;
mod level;
#[cfg(feature = "liquidfun")]
mod liquidfun;
#[cfg(feature = "salva")]
mod salva;
mod worker;

pub use level::Level;
pub use worker::Worker;

use std::error::Error;
use vorofluid::Vec2;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

pub const FRAMES_PER_SECOND: u32 = 60;

/// A scene in progress.
pub trait Engine {
    /// Returns the seconds that it took.
    fn step_frame(&mut self) -> Fallible<f64>;
    fn positions(&mut self) -> Fallible<Vec<Vec2>>;
}

/// Another library. Its stiffness follows one number: its iterations, or steps, in a frame.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    /// The number that its own samples use.
    pub usual: fn(&Level) -> u32,
    /// The least that lets it follow the level's fastest water.
    pub least: fn(&Level) -> u32,
    pub can_run: fn(&Level) -> bool,
    /// Takes that number, and the most threads that it may use.
    pub start: fn(&Level, u32, usize) -> Fallible<Box<dyn Engine>>,
}

/// Those whose features are on.
pub const PEERS: &[Peer] = &[
    #[cfg(feature = "liquidfun")]
    liquidfun::PEER,
    #[cfg(feature = "salva")]
    salva::PEER,
];
