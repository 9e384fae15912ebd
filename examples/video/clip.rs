//! Uncoded grey video, its limits, and the measure of quality.

use crate::Fallible;
use glam::IVec2;
use std::fmt;

pub const MAX_SIDE: usize = 4096;
/// In all frames together, since a clip is held in memory.
const MAX_PIXELS: usize = 1 << 29;
const MAX_FRAMES: usize = 100_000;

/// One intensity for each pixel, in rows from the top.
pub type Frame = Vec<u8>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub width: usize,
    pub height: usize,
    /// Frames a second, as a fraction.
    pub rate: [u32; 2],
    /// A pixel's width and height, or zeros if unknown.
    pub aspect: [u32; 2],
    /// Black and white are 0 and 255, rather than television's 16 and 235.
    pub is_full_range: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clip {
    pub format: Format,
    pub frames: Vec<Frame>,
}

impl Format {
    /// Refuses a clip of this many `frames` if it is beyond the limits.
    pub fn check(&self, frames: usize) -> Fallible<()> {
        let Self { width, height, rate, .. } = *self;
        if ![width, height].iter().all(|side| (2..=MAX_SIDE).contains(side)) {
            return Err(format!("it is {width} × {height}; sides must be 2 to {MAX_SIDE}").into());
        }
        let most = MAX_FRAMES.min(MAX_PIXELS / self.pixels());
        if frames == 0 {
            Err("it has no frames".into())
        } else if frames > most {
            Err(format!("it has over {most} frames, the limit at {width} × {height}").into())
        } else if rate.contains(&0) {
            Err(format!("its frame rate is {}:{}", rate[0], rate[1]).into())
        } else {
            Ok(())
        }
    }

    pub fn pixels(&self) -> usize {
        self.width * self.height
    }

    /// The bottom right pixel.
    pub fn last(&self) -> IVec2 {
        IVec2::new(self.width as i32 - 1, self.height as i32 - 1)
    }

    /// In raster order.
    pub fn corners(&self) -> [IVec2; 4] {
        [IVec2::ZERO, self.last().with_y(0), self.last().with_x(0), self.last()]
    }

    pub fn contains(&self, pixel: IVec2) -> bool {
        pixel.cmpge(IVec2::ZERO).all() && pixel.cmple(self.last()).all()
    }

    /// The index of `pixel` in a frame. Beyond the border, that of the nearest one.
    pub fn index(&self, pixel: IVec2) -> usize {
        let IVec2 { x, y } = pixel.clamp(IVec2::ZERO, self.last());
        y as usize * self.width + x as usize
    }

    pub fn pixel(&self, index: usize) -> IVec2 {
        IVec2::new((index % self.width) as i32, (index / self.width) as i32)
    }
}

impl Clip {
    /// The number of frames, the width and the height.
    pub fn shape(&self) -> [usize; 3] {
        [self.frames.len(), self.format.width, self.format.height]
    }
}

impl fmt::Display for Clip {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [frames, width, height] = self.shape();
        write!(out, "{frames} frame{} of {width} × {height}", if frames == 1 { "" } else { "s" })
    }
}

/// The peak signal-to-noise ratio in decibels, from the mean squared error over all frames.
pub fn psnr(original: &[Frame], decoded: &[Frame]) -> f64 {
    let pairs = original.iter().flatten().zip(decoded.iter().flatten());
    let squares: u64 = pairs.map(|(&a, &b)| u64::from(a.abs_diff(b)).pow(2)).sum();
    let pixels: usize = original.iter().map(Vec::len).sum();
    10.0 * (255.0 * 255.0 * pixels as f64 / squares as f64).log10()
}
