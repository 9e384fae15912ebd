//! A motion: some points, and where they are at each update of the graph.

use std::error::Error;
use vorofluid::DVec2;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// The changes to the points before one update of the graph.
#[derive(Clone, Default)]
pub struct Frame {
    /// The share of the motion that is over, from 0 to 1.
    pub progress: f64,
    /// The indices of the vertices to remove first.
    pub removed: Vec<usize>,
    /// The points to insert after that. The triangulation chooses their indices.
    pub added: Vec<DVec2>,
    /// By vertex index.
    pub positions: Vec<DVec2>,
}

/// Frames are made as they are asked for, since a long motion of many points fills any memory.
pub struct Motion {
    pub start: Vec<DVec2>,
    pub frames: Box<dyn Iterator<Item = Fallible<Frame>>>,
}

impl Motion {
    /// A fixed set of points whose positions at each update from 1 are given by `advance`.
    pub fn scripted(
        start: Vec<DVec2>,
        updates: usize,
        mut advance: impl FnMut(usize) -> Fallible<Vec<DVec2>> + 'static,
    ) -> Self {
        let frames = (1..=updates).map(move |update| {
            let progress = update as f64 / updates as f64;
            Ok(Frame { progress, positions: advance(update)?, ..Frame::default() })
        });
        Self { start, frames: Box::new(frames) }
    }
}
