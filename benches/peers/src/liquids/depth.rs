//! How much of a scene's depth an engine loses to its own softness.

use super::{Engine, FRAMES_PER_SECOND, Fallible, Level, Peer};
use std::io::Write;
use tempfile::NamedTempFile;

/// In spacings.
const WIDTH: f32 = 12.0;
/// The column stands for twice this many seconds, and the second half is measured.
const SETTLING: u32 = 1;
/// The settings that are tried, in turn.
const LADDER: [u32; 15] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];
/// A peer may lose what our default `compression` allows, even where we lose less.
const ALLOWED: f32 = 0.02;

/// A column of still water, as deep as a scene's.
pub struct Column {
    pub level: Level,
    _file: NamedTempFile,
}

impl Column {
    pub fn like(level: &Level) -> Fallible<Self> {
        let (spacing, width, depth) = (level.spacing, WIDTH * level.spacing, level.depth());
        let (gravity, roof) = (level.gravity.y, 2.0 * depth);
        let mut file = NamedTempFile::with_suffix(".toml")?;
        write!(
            file,
            "seconds = 0.1\n[world]\nspacing = {spacing}\ngravity = [0, {gravity}]\n\
             walls = [[0, 0], [{width}, {roof}]]\n[[fill]]\nbox = [[0, 0], [{width}, {depth}]]\n"
        )?;
        Ok(Self { level: Level::load(file.path())?, _file: file })
    }

    /// The share of its mean height that it loses in `engine`. What leaks out counts as lying on the floor.
    pub fn loss(engine: &mut dyn Engine) -> Fallible<f32> {
        let height = |engine: &mut dyn Engine| -> Fallible<f32> {
            Ok(engine.positions()?.iter().map(|point| point.y.max(0.0)).sum())
        };
        let (start, frames, mut sum) = (height(engine)?, SETTLING * FRAMES_PER_SECOND, 0.0);
        for frame in 0..2 * frames {
            engine.step_frame()?;
            sum += if frame < frames { 0.0 } else { height(engine)? };
        }
        Ok(1.0 - sum / frames as f32 / start)
    }

    pub fn loss_in(&self, peer: &Peer, setting: u32) -> Fallible<f32> {
        Self::loss(&mut *(peer.start)(&self.level, setting, 1)?)
    }

    /// The lowest setting from `least` to `most` at which `peer` holds the depth, and what it loses.
    pub fn hold(&self, peer: &Peer, least: u32, most: u32) -> Fallible<(u32, f32)> {
        for setting in LADDER.into_iter().filter(|setting| (least..most).contains(setting)) {
            let loss = self.loss_in(peer, setting)?;
            if loss <= ALLOWED {
                return Ok((setting, loss));
            }
        }
        Ok((most, self.loss_in(peer, most)?))
    }
}
