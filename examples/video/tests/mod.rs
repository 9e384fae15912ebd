//! `cargo test --example video`

mod coding;
mod damage;
mod files;

use crate::block_matching::Metric;
use crate::clip::{Clip, Format};
use crate::edges::Operator;
use crate::encode::Settings;
use glam::{DVec2, IVec2};

/// The dissertation's.
const SETTINGS: Settings =
    Settings { points: 5.0, group: 6, edges: Operator::Sobel, metric: Metric::Mad };

/// `paint` gets a frame's number and a pixel.
fn clip([frames, width, height]: [usize; 3], paint: impl Fn(i32, IVec2) -> f64) -> Clip {
    let format = Format { width, height, rate: [25, 1], aspect: [1, 1], is_full_range: true };
    let frame = |number| {
        (0..format.pixels()).map(|at| paint(number, format.pixel(at)).round() as u8).collect()
    };
    Clip { format, frames: (0..frames as i32).map(frame).collect() }
}

/// A smooth pattern that does not repeat within a search window.
fn ripples(pixel: IVec2) -> f64 {
    let DVec2 { x, y } = pixel.as_dvec2();
    128.0 + 60.0 * (0.21 * x + 0.05 * y).sin() + 60.0 * (0.19 * y - 0.03 * x).cos()
}

const PAN: IVec2 = IVec2::new(2, -1);

fn panning(shape: [usize; 3]) -> Clip {
    clip(shape, |frame, pixel| ripples(pixel - frame * PAN))
}

#[track_caller]
fn assert_refused<T>(result: crate::Fallible<T>, cause: &str) {
    let message = result.err().expect("it was accepted").to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}
