//! Finding where the block around a key frame's point has gone.

use crate::clip::{Format, Frame};
use crate::group::MAX_MOTION;
use glam::IVec2;

/// A block reaches this many pixels from its point.
const REACH: i32 = 3;
const SIDE: usize = 2 * REACH as usize + 1;
/// [`Metric::Pdc`] takes intensities this close for equal.
const PDC_THRESHOLD: u8 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Metric {
    /// Mean absolute difference
    #[default]
    Mad,
    /// Mean square difference
    Msd,
    /// Pel difference classification: the number of pixels that differ much
    Pdc,
}

/// A frame whose border pixels are repeated outwards, so that every pixel has a whole block.
pub struct PaddedFrame {
    width: usize,
    pixels: Vec<u8>,
}

impl PaddedFrame {
    fn new(format: &Format, frame: &Frame) -> Self {
        let last = format.last() + REACH;
        let row = |y| (-REACH..=last.x).map(move |x| frame[format.index(IVec2::new(x, y))]);
        Self { width: format.width + SIDE - 1, pixels: (-REACH..=last.y).flat_map(row).collect() }
    }

    fn block_row(&self, centre: IVec2, row: usize) -> &[u8] {
        &self.pixels[(centre.y as usize + row) * self.width + centre.x as usize..][..SIDE]
    }
}

/// Always looks for the key frame's block. Were it the last frame's, motion of under half a pixel a
/// frame would never be seen, and rounding errors would add up.
pub struct Matcher {
    format: Format,
    key_frame: PaddedFrame,
    /// The metric's term for each difference of intensity.
    terms: [u32; 256],
    /// The cost of each pixel of motion. It keeps noise from stirring the points on flat areas.
    penalty: u32,
    /// The shortest first.
    vectors: Vec<IVec2>,
}

impl Matcher {
    pub fn new(format: &Format, key_frame: &Frame, metric: Metric) -> Self {
        let (term, penalty): (fn(u8) -> u32, _) = match metric {
            Metric::Mad => (u32::from, 16),
            Metric::Msd => (|difference| u32::from(difference).pow(2), 128),
            Metric::Pdc => (|difference| u32::from(difference > PDC_THRESHOLD), 1),
        };
        let span = || -MAX_MOTION..=MAX_MOTION;
        let mut vectors =
            Vec::from_iter(span().flat_map(|y| span().map(move |x| IVec2::new(x, y))));
        vectors.sort_by_key(|&vector| steps(vector));
        let terms = std::array::from_fn(|difference| term(difference as u8));
        Self {
            format: *format,
            key_frame: PaddedFrame::new(format, key_frame),
            terms,
            penalty,
            vectors,
        }
    }

    pub fn pad(&self, frame: &Frame) -> PaddedFrame {
        PaddedFrame::new(&self.format, frame)
    }

    /// The vector from `place` to the best match in `frame` of the key frame's block at `start`.
    pub fn find(&self, start: IVec2, frame: &PaddedFrame, place: IVec2) -> IVec2 {
        let (mut best, mut least) = (IVec2::ZERO, u32::MAX);
        for &vector in self.vectors.iter().filter(|&&vector| self.format.contains(place + vector)) {
            let penalty = self.penalty * steps(vector);
            if penalty >= least {
                break;
            }
            let add_row = |cost: u32, row| {
                let (wanted, found) =
                    (self.key_frame.block_row(start, row), frame.block_row(place + vector, row));
                let terms =
                    wanted.iter().zip(found).map(|(a, b)| self.terms[a.abs_diff(*b) as usize]);
                Some(cost + terms.sum::<u32>()).filter(|&cost| cost < least)
            };
            if let Some(cost) = (0..SIDE).try_fold(penalty, add_row) {
                (best, least) = (vector, cost);
            }
        }
        best
    }
}

fn steps(vector: IVec2) -> u32 {
    vector.manhattan_distance(IVec2::ZERO)
}
